#include "api/read/nested.h"

#include "api/limits.h"
#include "api/read/number.h"
#include "api/read/text.h"
#include "core/vorotree.h"

#include <math.h>

/* A field goes by the first of its names that any node uses; the other names are plain data. */
static const char *const CHILDREN_NAMES[] = {"children", "groups", "contents", NULL};
static const char *const NAME_NAMES[] = {"name", "label", NULL};
static const char *const VALUE_NAMES[] = {"value", "size", "weight", NULL};

typedef struct Reader {
    Document *document;
    Problem *problem;
    const Reading *reading;
    const char *children_field, *name_field, *value_field, *id_field;
    json_t *ids;       /* its keys are the ids in use */
    json_t *namesakes; /* per path, the last number that a namesake got after `#` */
    Buffer path;       /* of the node at hand */
    Buffer text;
    size_t id_bytes;
    bool branch;
} Reader;

/* Whether any node has `field`, or with `leaves_only`, any leaf. */
static bool is_used(const Reader *reader, json_t *node, const char *field, bool leaves_only,
                    int depth) {
    json_t *children = json_object_get(node, reader->children_field);
    json_t *member = json_object_get(node, field);
    if (member && !json_is_null(member) && !(leaves_only && json_array_size(children)))
        return true;
    for (size_t i = 0; i < json_array_size(children) && depth <= MOST_DEPTH; i++)
        if (is_used(reader, json_array_get(children, i), field, leaves_only, depth + 1))
            return true;
    return false;
}

static const char *used_name(const Reader *reader, json_t *root, const char *const *names,
                             bool leaves_only) {
    while (*names && !is_used(reader, root, *names, leaves_only, 0))
        names++;
    return *names;
}

static const char *children_name(json_t *tree) {
    size_t roots = json_is_array(tree) ? json_array_size(tree) : 1;
    for (const char *const *name = CHILDREN_NAMES; *name; name++)
        for (size_t i = 0; i < roots; i++)
            if (json_object_get(json_is_array(tree) ? json_array_get(tree, i) : tree, *name))
                return *name;
    return CHILDREN_NAMES[0];
}

static size_t count_nodes(const Reader *reader, json_t *node, int depth) {
    json_t *children = json_object_get(node, reader->children_field);
    size_t count = 1;
    for (size_t i = 0; i < json_array_size(children) && depth <= MOST_DEPTH; i++)
        count += count_nodes(reader, json_array_get(children, i), depth + 1);
    return count;
}

/* Removes a field, so that what remains of the node is its data. A null counts as absent. */
static json_t *take(json_t *node, const char *field) {
    json_t *member = field ? json_incref(json_object_get(node, field)) : NULL;
    if (member)
        json_object_del(node, field);
    return json_is_null(member) ? NULL : member;
}

/* A string as it is, anything else as JSON. */
static const char *keep(Reader *reader, json_t *value) {
    return document_keep(reader->document,
                         text_composed(json_as_text(value, &reader->text), json_arena()));
}

void nested_extend_path(Buffer *path, const char *name) {
    if (path->size > 1)
        buffer_add_text(path, "/");
    while (*name) {
        size_t plain = strcspn(name, "~/");
        buffer_add(path, name, plain);
        name += plain;
        if (*name)
            buffer_add_text(path, *name++ == '~' ? "~0" : "~1");
    }
}

static void number_namesake(Reader *reader) {
    Buffer *path = &reader->path;
    if (!json_object_get(reader->ids, buffer_text(path)))
        return;
    size_t size = path->size;
    if (!json_object_get(reader->namesakes, buffer_text(path)))
        json_object_set_new_nocheck(reader->namesakes, buffer_text(path), json_integer(1));
    json_t *last = json_object_get(reader->namesakes, buffer_text(path));
    while (last && json_object_get(reader->ids, buffer_text(path)) && !path->failed) {
        json_integer_set(last, json_integer_value(last) + 1);
        path->size = size;
        buffer_printf(path, "#%" JSON_INTEGER_FORMAT, json_integer_value(last));
    }
}

static bool read_id(Reader *reader, json_t *given, int32_t index) {
    if (!given)
        number_namesake(reader);
    const char *path = buffer_text(&reader->path);
    if (given && !json_is_string(given) && !json_is_number(given)) {
        problem_set(reader->problem, 422, "invalid_id", "an id must be a string or a number");
        return problem_at_node(reader->problem, path);
    }
    const char *id = given ? keep(reader, given) : document_keep(reader->document, path);
    if (given && json_object_get(reader->ids, id)) {
        problem_set(reader->problem, 422, "duplicate_id",
                    "the id \"%.200s\" is used again at %s; give each node its own", id, path);
        return problem_at_node(reader->problem, id);
    }
    reader->id_bytes += strlen(id);
    if (reader->id_bytes > MOST_ID_BYTES)
        return problem_set(reader->problem, 413, "ids_too_long",
                           "the ids add up to more than %d MiB; give the nodes short ids",
                           MOST_ID_BYTES >> 20);
    reader->document->ids[index] = id;
    return !json_object_set_new_nocheck(reader->ids, id, json_null()) ||
           problem_no_memory(reader->problem);
}

bool nested_settle_sign(const Reading *reading, double *value, Notes *notes, Problem *problem) {
    if (!(*value < 0))
        return true;
    bool drop = reading_is(reading, NEGATIVES, "drop");
    if (!drop && !reading_is(reading, NEGATIVES, "absolute"))
        return problem_set(
            problem, 422, "negative_value",
            "%g is negative, which no area is; say negatives=drop or negatives=absolute", *value);
    notes->counts[NOTE_NEGATIVES_DROPPED] += drop;
    *value = drop ? 0 : -*value;
    return true;
}

/* A string counts if it is a number; one like 1,234 only if the option `decimal` says which. */
static bool parse_value(const Reader *reader, json_t *value, double *number) {
    const char *text = json_string_value(value);
    *number = json_number_value(value);
    if (!text || !*text)
        return !value || text || json_is_number(value);
    if (reader->reading->given[DECIMAL])
        return number_read(text, reading_is(reader->reading, DECIMAL, "comma") ? ',' : '.', number);
    double other = 0;
    bool comma = number_read(text, ',', &other);
    if (number_read(text, '.', number))
        return !comma || !strchr(text, ',');
    *number = other;
    return comma;
}

static bool read_value(Reader *reader, json_t *value, int32_t index, double *number) {
    Document *document = reader->document;
    if (!parse_value(reader, value, number))
        problem_set(reader->problem, 422, "invalid_value",
                    "the value %.100s is not a number, or needs decimal=point or decimal=comma",
                    json_as_text(value, &reader->text));
    else if (nested_settle_sign(reader->reading, number, &document->notes, reader->problem))
        return true;
    return problem_at_node(reader->problem, document->ids[index]);
}

/* Adds the node's value, or the sum below it, to *sum. */
static bool read_node(Reader *reader, json_t *node, int32_t parent, int depth, long double *sum);

/* Gives a parent's own value, or what of it exceeds its children's `*sum`, a cell beside them. */
static bool read_inner_value(Reader *reader, json_t *value, int32_t index, int depth,
                             long double *sum) {
    const double same = 1e-9; /* two sums of the same values, in any order */
    bool add = reading_is(reader->reading, INNER_VALUES, "add");
    double own = 0;
    if (!add && !reading_is(reader->reading, INNER_VALUES, "total")) {
        bool lost = !reader->reading->given[INNER_VALUES] && parse_value(reader, value, &own) &&
                    own > 0 && fabsl(own - *sum) > 0.005 * own; /* a rounded sum is still the sum */
        reader->document->notes.counts[NOTE_INNER_VALUES_IGNORED] += lost;
        return true;
    }
    if (!read_value(reader, value, index, &own))
        return false;
    double rest = add ? own : (double)(own - *sum);
    if (rest <= same * own)
        return true;
    json_t *node = json_object();
    json_object_set_new_nocheck(node, reader->name_field, json_string("(self)"));
    json_object_set_new_nocheck(node, reader->value_field, json_real(rest));
    return read_node(reader, node, index, depth + 1, sum);
}

static bool read_children(Reader *reader, json_t *children, int32_t index, int depth,
                          long double *sum) {
    const char *id = reader->document->ids[index];
    if (depth == MOST_DEPTH)
        return limits_too_deep(reader->problem, id);
    size_t path_size = reader->path.size;
    for (size_t i = 0; i < json_array_size(children); i++) {
        json_t *child = json_array_get(children, i);
        if (!json_is_object(child)) {
            problem_set(reader->problem, 422, "invalid_node",
                        "child %zu must be an object, such as {\"name\": \"tea\", \"value\": 3}",
                        i + 1);
            return problem_at_node(reader->problem, id);
        }
        if (!read_node(reader, child, index, depth + 1, sum))
            return false;
        reader->path.size = path_size;
    }
    return true;
}

static bool read_node(Reader *reader, json_t *node, int32_t parent, int depth, long double *sum) {
    Document *document = reader->document;
    int32_t index = document->count++;
    json_t *name = take(node, reader->name_field), *value = take(node, reader->value_field);
    json_t *children = take(node, reader->children_field), *id = take(node, reader->id_field);
    document->parents[index] = parent;
    document->names[index] = name ? keep(reader, name) : "";
    document->data[index] =
        json_object_size(node) ? document_keep(document, json_as_text(node, &reader->text)) : NULL;
    nested_extend_path(&reader->path, depth || reader->branch ? document->names[index] : "");
    if (!read_id(reader, id, index))
        return false;
    if (children && !json_is_array(children)) {
        problem_set(reader->problem, 422, "invalid_node", "\"%s\" must be an array of nodes",
                    reader->children_field);
        return problem_at_node(reader->problem, document->ids[index]);
    }
    if (json_array_size(children)) {
        long double below = 0;
        bool read = read_children(reader, children, index, depth, &below) &&
                    (!value || read_inner_value(reader, value, index, depth, &below));
        *sum += below;
        return read;
    }
    document->values[index] = 1;
    document->notes.counts[NOTE_NO_VALUES] += !reader->value_field;
    bool read = !reader->value_field || read_value(reader, value, index, &document->values[index]);
    *sum += document->values[index];
    return read;
}

/* `tree -J` ends its list with a report, which is no node. */
static json_t *root_of(json_t *tree, const char *children_field) {
    if (!json_is_array(tree))
        return tree;
    size_t last = json_array_size(tree) - 1;
    const char *type = json_string_value(json_object_get(json_array_get(tree, last), "type"));
    if (type && !strcmp(type, "report") && !json_object_get(json_array_get(tree, last), "name")) {
        json_array_remove(tree, last);
        if (last == 1 && json_is_object(json_array_get(tree, 0)))
            return json_array_get(tree, 0);
    }
    json_t *root = json_object();
    json_object_set_nocheck(root, children_field, tree);
    return root;
}

/* A branch's own spelling of a field goes before that of the body which the tree came from. */
static bool choose_fields(Reader *reader, json_t *root) {
    const char *const *given = reader->reading->given;
    bool own_name = given[NAME_FIELD] &&
                    (!reader->branch || is_used(reader, root, given[NAME_FIELD], false, 0));
    bool own_value = given[VALUE_FIELD] && is_used(reader, root, given[VALUE_FIELD], false, 0);
    reader->name_field = own_name ? given[NAME_FIELD] : used_name(reader, root, NAME_NAMES, false);
    reader->value_field =
        own_value ? given[VALUE_FIELD] : used_name(reader, root, VALUE_NAMES, true);
    reader->id_field = given[ID_FIELD] ? given[ID_FIELD] : "id";
    if (!reader->name_field)
        reader->name_field = NAME_NAMES[0];
    if (reader->branch && !reader->value_field) /* among valued nodes, none means 0 */
        reader->value_field = VALUE_NAMES[0];
    if (!given[VALUE_FIELD] || own_value || reader->branch)
        return true;
    problem_set(reader->problem, 422, "invalid_option",
                "no node has a value where value_field points");
    return problem_at_option(reader->problem, "value_field");
}

static bool read_tree(json_t *tree, const char *path, json_t *ids, const Reading *reading,
                      Document *document, Problem *problem) {
    const char *children = reading->given[CHILDREN_FIELD];
    Reader reader = {document,
                     problem,
                     reading,
                     children ? children : children_name(tree),
                     .ids = ids ? ids : json_object(),
                     .namesakes = json_object(),
                     .branch = ids};
    json_t *root = root_of(tree, reader.children_field);
    size_t count = count_nodes(&reader, root, 0);
    if (!choose_fields(&reader, root) || !limits_allow_nodes(count, problem))
        return false;
    if (count == 1 && !reader.value_field)
        return problem_set(
            problem, 422, "no_tree",
            "found neither \"children\" nor a \"value\"; send a tree such as "
            "{\"children\": [{\"name\": \"tea\", \"value\": 3}]}, or say children_field");
    buffer_add_text(&reader.path, path);
    bool read = document_reserve(document, reading->given[INNER_VALUES] ? 2 * count : count) &&
                read_node(&reader, root, VT_NONE, 0, &(long double){0}) &&
                limits_allow_nodes(document->count, problem);
    if (document->arena.failed || reader.path.failed || reader.text.failed)
        read = problem_no_memory(problem);
    buffer_free(&reader.path);
    buffer_free(&reader.text);
    return read;
}

bool nested_read(json_t *tree, const Reading *reading, Document *document, Problem *problem) {
    return read_tree(tree, "/", NULL, reading, document, problem);
}

bool nested_read_branch(json_t *node, const char *path, json_t *ids, const Reading *reading,
                        Document *document, Problem *problem) {
    return read_tree(node, path, ids, reading, document, problem);
}
