#include "api/read/nested.h"

#include "api/limits.h"
#include "core/vorotree.h"

/* A field goes by the first of its names that any node uses; the other names are plain data. */
static const char *const CHILDREN_NAMES[] = {"children", "groups", "contents", NULL};
static const char *const NAME_NAMES[] = {"name", "label", NULL};
static const char *const VALUE_NAMES[] = {"value", "size", "weight", NULL};

typedef struct Reader {
    Document *document;
    Problem *problem;
    const char *children_field, *name_field, *value_field;
    json_t *ids;       /* its keys are the ids in use */
    json_t *namesakes; /* per path, the last number that a namesake got after `#` */
    Buffer path;       /* of the node at hand */
    Buffer text;
    size_t id_bytes;
    bool branch;
} Reader;

/* Whether any node has `field`, or with `leaves_only`, any leaf. */
static bool is_used(const Reader *reader, json_t *node, const char *field, bool leaves_only) {
    json_t *children = json_object_get(node, reader->children_field);
    json_t *member = json_object_get(node, field);
    if (member && !json_is_null(member) && !(leaves_only && json_array_size(children)))
        return true;
    for (size_t i = 0; i < json_array_size(children); i++)
        if (is_used(reader, json_array_get(children, i), field, leaves_only))
            return true;
    return false;
}

static const char *used_name(const Reader *reader, json_t *root, const char *const *names,
                             bool leaves_only) {
    while (*names && !is_used(reader, root, *names, leaves_only))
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

static size_t count_nodes(const Reader *reader, json_t *node) {
    json_t *children = json_object_get(node, reader->children_field);
    size_t count = 1;
    for (size_t i = 0; i < json_array_size(children); i++)
        count += count_nodes(reader, json_array_get(children, i));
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
    return document_keep(reader->document, json_as_text(value, &reader->text));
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

static bool read_leaf_value(Reader *reader, json_t *value, int32_t index) {
    Document *document = reader->document;
    const char *id = document->ids[index];
    double number = reader->value_field ? json_number_value(value) : 1;
    if ((value && !json_is_number(value)) || number < 0) {
        reader->text.size = 0;
        json_write(value, &reader->text);
        problem_set(reader->problem, 422, number < 0 ? "negative_value" : "invalid_value",
                    "\"%s\" is %.100s, but must be a number of 0 or more", reader->value_field,
                    buffer_text(&reader->text));
        return problem_at_node(reader->problem, id);
    }
    document->values[index] = number;
    document->notes.unvalued += !reader->value_field;
    return true;
}

static bool read_node(Reader *reader, json_t *node, int32_t parent, int depth);

static bool read_children(Reader *reader, json_t *children, int32_t index, int depth) {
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
        if (!read_node(reader, child, index, depth + 1))
            return false;
        reader->path.size = path_size;
    }
    return true;
}

static bool read_node(Reader *reader, json_t *node, int32_t parent, int depth) {
    Document *document = reader->document;
    int32_t index = document->count++;
    json_t *name = take(node, reader->name_field), *value = take(node, reader->value_field);
    json_t *children = take(node, reader->children_field), *id = take(node, "id");
    document->parents[index] = parent;
    document->names[index] = name ? keep(reader, name) : "";
    document->data[index] = json_object_size(node) ? keep(reader, node) : NULL;
    nested_extend_path(&reader->path, depth || reader->branch ? document->names[index] : "");
    if (!read_id(reader, id, index))
        return false;
    if (children && !json_is_array(children)) {
        problem_set(reader->problem, 422, "invalid_node", "\"%s\" must be an array of nodes",
                    reader->children_field);
        return problem_at_node(reader->problem, document->ids[index]);
    }
    return json_array_size(children) ? read_children(reader, children, index, depth)
                                     : read_leaf_value(reader, value, index);
}

static bool read_tree(json_t *tree, const char *path, json_t *ids, Document *document,
                      Problem *problem) {
    Reader reader = {document,
                     problem,
                     children_name(tree),
                     .ids = ids ? ids : json_object(),
                     .namesakes = json_object(),
                     .branch = ids};
    json_t *root = json_is_array(tree) ? json_pack("{so}", reader.children_field, tree) : tree;
    reader.name_field = used_name(&reader, root, NAME_NAMES, false);
    reader.value_field = used_name(&reader, root, VALUE_NAMES, true);
    if (reader.branch && !reader.value_field) /* among valued nodes, none means 0 */
        reader.value_field = VALUE_NAMES[0];
    size_t count = count_nodes(&reader, root);
    if (!limits_allow_nodes(count, problem))
        return false;
    if (count == 1 && !reader.value_field)
        return problem_set(problem, 422, "no_tree",
                           "found neither \"children\" nor a \"value\"; send a tree such as "
                           "{\"children\": [{\"name\": \"tea\", \"value\": 3}]}");
    buffer_add_text(&reader.path, path);
    bool read = document_reserve(document, count) && read_node(&reader, root, VT_NONE, 0);
    if (document->arena.failed || reader.path.failed || reader.text.failed)
        read = problem_no_memory(problem);
    buffer_free(&reader.path);
    buffer_free(&reader.text);
    return read;
}

bool nested_read(json_t *tree, Document *document, Problem *problem) {
    return read_tree(tree, "/", NULL, document, problem);
}

bool nested_read_branch(json_t *node, const char *path, json_t *ids, Document *document,
                        Problem *problem) {
    return read_tree(node, path, ids, document, problem);
}
