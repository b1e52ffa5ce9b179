#include "api/options.h"

#include "api/limits.h"

#include <math.h>
#include <stdlib.h>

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

static bool read_method(Options *options, json_t *value, Problem *problem) {
    (void)problem;
    int index = word_index(value, (const char *const[]){[VT_POWER] = "power", NULL});
    options->layout.method = (VtMethodName)index;
    return index >= 0;
}

static bool read_width(Options *options, json_t *value, Problem *problem) {
    (void)problem;
    return read_number(value, 1e-50, 1e50, &options->layout.width);
}

static bool read_height(Options *options, json_t *value, Problem *problem) {
    (void)problem;
    return read_number(value, 1e-50, 1e50, &options->layout.height);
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

static bool read_boundary(Options *options, json_t *value, Problem *problem) {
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

static bool read_tolerance(Options *options, json_t *value, Problem *problem) {
    (void)problem;
    return read_number(value, 1e-9, 0.5, &options->layout.tolerance);
}

static bool read_quality(Options *options, json_t *value, Problem *problem) {
    (void)problem;
    int index = word_index(value, (const char *const[]){"fast", "balanced", "best", NULL});
    options->layout.quality = (VtQuality)index;
    return index >= 0;
}

static bool read_seed(Options *options, json_t *value, Problem *problem) {
    (void)problem;
    double seed = 0;
    if (!read_number(value, 0, 0x1p53, &seed) || seed != floor(seed))
        return false;
    options->layout.seed = (uint64_t)seed;
    return true;
}

static bool read_format(Options *options, json_t *value, Problem *problem) {
    (void)options;
    (void)problem;
    return word_index(value, (const char *const[]){"json", NULL}) >= 0;
}

const Option OPTIONS[] = {
    {"method", "power", "how a parent is split", read_method},
    {"width", "a number from 1e-50 to 1e50", "of the canvas (1000)", read_width},
    {"height", "a number from 1e-50 to 1e50", "of the canvas (1000)", read_height},
    {"boundary", "rectangle, circle or a convex ring [[x, y], ...]", "the outline (rectangle)",
     read_boundary},
    {"tolerance", "a number from 1e-9 to 0.5", "the most that a cell's area may be off (0.001)",
     read_tolerance},
    {"quality", "fast, balanced or best", "how round the cells get (balanced)", read_quality},
    {"seed", "a whole number from 0 to 2^53", "picks one of many layouts (1)", read_seed},
    {"format", "json", "of the answer", read_format},
    {0},
};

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

const Option *options_find(const char *name, Problem *problem) {
    const Option *nearest = OPTIONS;
    for (const Option *option = OPTIONS; option->name; option++) {
        if (!strcmp(option->name, name))
            return option;
        if (distance(option->name, name) < distance(nearest->name, name))
            nearest = option;
    }
    problem_set(problem, 422, "unknown_option",
                "there is no option \"%.60s\"; the nearest is \"%s\"", name, nearest->name);
    problem_at_option(problem, name);
    return NULL;
}

static bool read_one(Options *options, const char *name, json_t *value, Problem *problem) {
    const Option *option = options_find(name, problem);
    if (!option || option->read(options, value, problem))
        return option;
    if (!problem->status)
        problem_set(problem, 422, "invalid_option", "%s must be %s", name, option->takes);
    return problem_at_option(problem, name);
}

bool options_read(Options *options, json_t *given, const Setting *settings, int count,
                  Problem *problem) {
    options->layout = vt_default_options();
    if (given && !json_is_object(given) && !json_is_null(given))
        return problem_set(problem, 422, "invalid_option", "\"options\" must be an object");
    const char *name;
    json_t *value;
    json_object_foreach(given, name, value) {
        if (!read_one(options, name, value, problem))
            return false;
    }
    for (int i = 0; i < count; i++)
        if (!read_one(options, settings[i].name, json_string_nocheck(settings[i].value), problem))
            return false;
    return true;
}
