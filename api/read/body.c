#include "api/read/body.h"

#include "api/read/earlier.h"
#include "api/read/nested.h"

/* A bare root may have a field "tree" of its own, but then it has children too. */
static bool is_envelope(json_t *value) {
    json_t *tree = json_object_get(value, "tree");
    return (json_is_object(tree) || json_is_array(tree)) && !json_object_get(value, "children");
}

static bool read_envelope(json_t *envelope, Options *options, Body *body, Problem *problem) {
    const char *key;
    json_t *member;
    json_object_foreach(envelope, key, member) {
        if (!strcmp(key, "options")) {
            if (!options_read_object(options, member, problem))
                return false;
        } else if (!strcmp(key, "previous")) {
            body->previous_id = document_keep(&body->revision->document, json_string_value(member));
            if (body->previous_id || json_is_null(member))
                continue;
            body->previous = earlier_read(member, problem);
            if (!body->previous)
                return false;
        } else if (strcmp(key, "tree") != 0) {
            return problem_set(
                problem, 422, "unknown_field",
                "beside \"tree\" may stand \"options\" and \"previous\", not \"%.60s\"", key);
        }
    }
    return true;
}

bool body_read(Buffer *bytes, Settings settings, Options *options, Body *body, Problem *problem) {
    *body = (Body){.revision = revision_create()};
    if (!body->revision)
        return problem_no_memory(problem);
    Document *document = &body->revision->document;
    VtArena arena = {0}, *outer = json_use_arena(&arena);
    json_t *value = json_parse(bytes->bytes, bytes->size, &document->notes, problem);
    buffer_free(bytes);
    bool envelope = is_envelope(value);
    bool read = value && (!envelope || read_envelope(value, options, body, problem)) &&
                options_read_settings(options, settings, problem) &&
                nested_read(envelope ? json_object_get(value, "tree") : value, document, problem);
    if (arena.failed || !revision_set_options(body->revision, &options->layout))
        read = problem_no_memory(problem);
    json_use_arena(outer);
    vt_arena_free(&arena);
    return read;
}

void body_free(Body *body) {
    revision_release(body->revision);
    revision_release(body->previous);
}
