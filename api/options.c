#include "api/options.h"

#include "api/limits.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

#define READER(name)                                                                               \
    static bool name(const Option *option __attribute__((unused)),                                 \
                     Options *options __attribute__((unused)), json_t *value,                      \
                     Problem *problem __attribute__((unused)))
#define FIELD(Type) (*(Type *)((char *)options + option->field))

/* The place of a string among the NULL-ended `words`, or -1. */
static int word_index(json_t *value, const char *const *words) {
    for (int i = 0; json_is_string(value) && words[i]; i++)
        if (!strcmp(json_string_value(value), words[i]))
            return i;
    return -1;
}

/* A number, or a string that holds one, from `least` to `most`. */
static bool read_number(json_t *value, double least, double most, double *number) {
    *number = json_is_number(value) ? json_number_value(value) : NAN;
    if (json_is_string(value) && json_string_length(value)) {
        char *end = NULL;
        double parsed = strtod(json_string_value(value), &end);
        *number = *end ? NAN : parsed;
    }
    return *number >= least && *number <= most;
}

READER(read_real) {
    return read_number(value, option->least, option->most, &FIELD(double));
}

READER(read_whole) {
    double number = 0;
    if (!read_number(value, option->least, option->most, &number) || number != floor(number))
        return false;
    FIELD(int64_t) = (int64_t)number;
    return true;
}

/* A name with no value, as in `?fit`, is true. */
READER(read_switch) {
    int index = word_index(value, (const char *const[]){"false", "0", "true", "1", "", NULL});
    FIELD(bool) = json_is_true(value) || index >= 2;
    return json_is_boolean(value) || index >= 0;
}

READER(read_text) {
    Buffer scratch = {0};
    const char *text = json_as_text(value, &scratch);
    const char *copy = FIELD(const char *) = VT_COPY(&options->arena, char, text, strlen(text) + 1);
    buffer_free(&scratch);
    return copy ? json_is_string(value) || json_is_number(value) : problem_no_memory(problem);
}

READER(read_method) {
    int index = word_index(value, (const char *const[]){[VT_POWER] = "power", NULL});
    options->layout.method = (VtMethodName)index;
    return index >= 0;
}

static bool read_ring(Options *options, json_t *ring, Problem *problem) {
    size_t count = json_array_size(ring);
    if (count > MOST_CORNERS)
        return problem_set(problem, 413, "too_many_corners",
                           "the boundary has %zu corners; the most is %d", count, MOST_CORNERS);
    VtPoint *points = VT_TAKE(&options->arena, VtPoint, count);
    if (!points)
        return problem_no_memory(problem);
    for (size_t i = 0; i < count; i++) {
        if (json_unpack(json_array_get(ring, i), "[FF!]", &points[i].x, &points[i].y))
            return problem_set(problem, 422, "invalid_boundary",
                               "corner %zu of the boundary must be two numbers, [x, y]", i + 1);
    }
    options->layout.shape = VT_RINGS;
    options->layout.rings = (VtOutline){points, NULL, (int32_t)count, 1};
    return true;
}

READER(read_boundary) {
    int index = word_index(
        value, (const char *const[]){[VT_RECTANGLE] = "rectangle", [VT_CIRCLE] = "circle", NULL});
    if (index >= 0) {
        options->layout.shape = (VtShape)index;
        return true;
    }
    if (json_is_string(value))
        value =
            json_parse(json_string_value(value), json_string_length(value), NULL, &(Problem){0});
    return json_is_array(value) && read_ring(options, value, problem);
}

READER(read_quality) {
    int index = word_index(value, (const char *const[]){"fast", "balanced", "best", NULL});
    options->layout.quality = (VtQuality)index;
    return index >= 0;
}

READER(read_format) {
    return word_index(value, (const char *const[]){"json", NULL}) >= 0;
}

#define AT(member) .field = offsetof(Options, member)
#define SIDE "a number from 1e-50 to 1e50"
#define SWITCH "true or false"
#define REVISION "a revision's number"

const Option OPTIONS[] = {
    {"method", SCOPE_LAYOUT, "power", "how a parent is split", .read = read_method},
    {"width", SCOPE_LAYOUT, SIDE, "of the canvas (1000)", read_real, AT(layout.width), 1e-50, 1e50},
    {"height", SCOPE_LAYOUT, SIDE, "of the canvas (1000)", read_real, AT(layout.height), 1e-50,
     1e50},
    {"boundary", SCOPE_LAYOUT, "rectangle, circle or a convex ring [[x, y], ...]",
     "the outline (rectangle)", .read = read_boundary},
    {"tolerance", SCOPE_LAYOUT, "a number from 1e-9 to 0.5",
     "the most that a cell's area may be off (0.001)", read_real, AT(layout.tolerance), 1e-9, 0.5},
    {"quality", SCOPE_LAYOUT, "fast, balanced or best", "how round the cells get (balanced)",
     .read = read_quality},
    {"seed", SCOPE_LAYOUT, "a whole number from 0 to 2^53", "picks one of many layouts (1)",
     read_whole, AT(layout.seed), 0, 0x1p53},
    {"format", SCOPE_VIEW, "json", "of the answer", .read = read_format},
    {"root", SCOPE_VIEW, "a node's id", "show only this subtree", read_text, AT(view.root)},
    {"depth", SCOPE_VIEW, "a whole number from 0", "show only this many levels below the root",
     read_whole, AT(view.depth), 0, INT32_MAX},
    {"min_area", SCOPE_VIEW, "a number from 0", "show no children of smaller cells", read_real,
     AT(view.min_area), 0, DBL_MAX},
    {"fit", SCOPE_VIEW, SWITCH, "scale the root up to the canvas", read_switch, AT(view.fit)},
    {"store", SCOPE_POST, SWITCH, NULL, read_switch, AT(store)},
    {"fresh", SCOPE_PUT, SWITCH, NULL, read_switch, AT(fresh)},
    {"preview", SCOPE_PATCH, SWITCH, NULL, read_switch, AT(preview)},
    {"revision", SCOPE_REVISION, REVISION, NULL, read_whole, AT(revision), 1, 0x1p53},
    {"from", SCOPE_TRANSITION, REVISION, NULL, read_whole, AT(from), 1, 0x1p53},
    {"to", SCOPE_TRANSITION, REVISION, NULL, read_whole, AT(to), 1, 0x1p53},
    {"frames", SCOPE_TRANSITION, "a whole number from 2 to 240", NULL, read_whole, AT(frames), 2,
     MOST_FRAMES},
    {"limit", SCOPE_LIST, "a whole number from 1 to 1000", NULL, read_whole, AT(limit), 1, 1000},
    {"cursor", SCOPE_LIST, "the `next` of the page before", NULL, read_text, AT(cursor)},
    {0},
};

Options options_default(void) {
    return (Options){vt_default_options(), .view.depth = -1, .store = true,
                     .frames = 12,         .limit = 100,     .cursor = ""};
}

/* Levenshtein's distance, over the first bytes of `typed`. */
static int distance(const char *known, const char *typed) {
    enum { MOST = 32 };
    int row[MOST + 1], length = (int)strnlen(typed, MOST);
    for (int j = 0; j <= length; j++)
        row[j] = j;
    for (int i = 0; known[i]; i++) {
        int diagonal = row[0]++;
        for (int j = 1; j <= length; j++) {
            int changed = diagonal + (known[i] != typed[j - 1]);
            int shifted = 1 + (row[j] < row[j - 1] ? row[j] : row[j - 1]);
            diagonal = row[j];
            row[j] = changed < shifted ? changed : shifted;
        }
    }
    return row[length];
}

static const Option *find(const char *name, unsigned scopes, Problem *problem) {
    const Option *nearest = OPTIONS;
    for (const Option *option = OPTIONS; option->name; option++) {
        if (!strcmp(option->name, name) && !(option->scope & scopes)) {
            problem_set(problem, 422, "unknown_option", "%s does not apply here", name);
            return NULL;
        }
        if (!strcmp(option->name, name))
            return option;
        if (option->scope & scopes &&
            (!(nearest->scope & scopes) ||
             distance(option->name, name) < distance(nearest->name, name)))
            nearest = option;
    }
    problem_set(problem, 422, "unknown_option",
                "there is no option \"%.60s\"; the nearest is \"%s\"", name, nearest->name);
    return NULL;
}

static bool read_one(Options *options, const char *name, unsigned scopes, json_t *value,
                     Problem *problem) {
    const Option *option = find(name, scopes, problem);
    if (option && option->read(option, options, value, problem))
        return true;
    if (option && !problem->status)
        problem_set(problem, 422, "invalid_option", "%s must be %s", name, option->takes);
    return problem_at_option(problem, name);
}

bool options_read_object(Options *options, json_t *object, Problem *problem) {
    if (!json_is_object(object) && !json_is_null(object))
        return problem_set(problem, 422, "invalid_option", "\"options\" must be an object");
    const char *name;
    json_t *value;
    json_object_foreach(object, name, value) {
        if (!read_one(options, name, SCOPE_LAYOUT | SCOPE_VIEW, value, problem))
            return false;
    }
    return true;
}

bool options_read_settings(Options *options, Settings settings, Problem *problem) {
    VtArena arena = {0}, *outer = json_use_arena(&arena);
    bool read = true;
    for (int i = 0; read && i < settings.count; i++) {
        json_t *value = json_string_nocheck(settings.items[i].value);
        read = value ? read_one(options, settings.items[i].name, settings.scopes, value, problem)
                     : problem_no_memory(problem);
    }
    json_use_arena(outer);
    vt_arena_free(&arena);
    return read;
}
