#include "api/request.h"

#include "api/limits.h"
#include "api/read/nested.h"
#include "api/write/answer.h"

#include <time.h>

double timing_now(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec * 1e3 + (double)now.tv_nsec / 1e6;
}

bool request_too_large(Problem *problem) {
    return problem_set(problem, 413, "body_too_large", "the body is larger than %d MiB",
                       MOST_BODY_BYTES >> 20);
}

/* A bare root may have a field "tree" of its own, but then it has children too. */
static bool is_envelope(json_t *body) {
    json_t *tree = json_object_get(body, "tree");
    return (json_is_object(tree) || json_is_array(tree)) && !json_object_get(body, "children");
}

static bool check_envelope(json_t *body, Problem *problem) {
    const char *key;
    json_t *member;
    json_object_foreach(body, key, member) {
        if (strcmp(key, "tree") != 0 && strcmp(key, "options") != 0)
            return problem_set(problem, 422, "unknown_field",
                               "only \"options\" may stand beside \"tree\", not \"%.60s\"", key);
    }
    return true;
}

static bool read_body(Request *request, Document *document, Options *options, Problem *problem) {
    VtArena arena = {0};
    json_use_arena(&arena);
    json_t *body =
        json_parse(request->body.bytes, request->body.size, &document->warnings, problem);
    buffer_free(&request->body);
    bool envelope = is_envelope(body);
    bool read = body && (!envelope || check_envelope(body, problem)) &&
                options_read(options, envelope ? json_object_get(body, "options") : NULL,
                             request->settings, request->setting_count, problem) &&
                nested_read(envelope ? json_object_get(body, "tree") : body, document, problem);
    if (arena.failed)
        read = problem_no_memory(problem);
    json_use_arena(NULL);
    vt_arena_free(&arena);
    return read;
}

static bool explain(const VtError *error, const Document *document, Problem *problem) {
    switch (error->status) {
    case VT_BAD_TREE:
        problem_set(problem, 422, "invalid_tree", "%s", error->message);
        return problem_at_node(problem, document->ids[error->node == VT_NONE ? 0 : error->node]);
    case VT_BAD_BOUNDARY:
        problem_set(problem, 422, "invalid_boundary", "%s", error->message);
        return problem_at_option(problem, "boundary");
    case VT_BAD_OPTION:
        return problem_set(problem, 422, "invalid_option", "%s", error->message);
    case VT_CANCELLED:
        return problem_set(problem, 503, "cancelled", "the work was stopped; send it again");
    default:
        return problem_no_memory(problem);
    }
}

static bool solve(Document *document, const VtOptions *options, VtLayout **layout,
                  Problem *problem) {
    VtTree tree = {document->count, document->parents, document->values};
    VtError error;
    if (vt_layout(&tree, options, layout, &error) != VT_OK)
        return explain(&error, document, problem);
    for (int32_t node = 0; node < tree.count; node++)
        if ((*layout)->cells[node].error > (*layout)->tolerance)
            warnings_add(&document->warnings, WARNING_TOLERANCE_MISSED, document->ids[node]);
    return true;
}

bool request_answer(Request *request, Buffer *out, Timing *timing, Problem *problem) {
    Document document = {0};
    Options options = {0};
    VtLayout *layout = NULL;
    double start = timing_now();
    bool answered = read_body(request, &document, &options, problem);
    double parsed = timing_now();
    options.layout.runner = request->runner;
    options.layout.monitor = request->monitor;
    answered = answered && solve(&document, &options.layout, &layout, problem);
    double solved = timing_now();
    if (answered) {
        answer_write(&document, layout, out);
        answered = !out->failed || problem_no_memory(problem);
    }
    vt_layout_free(layout);
    vt_arena_free(&options.arena);
    vt_arena_free(&document.arena);
    timing->parse += parsed - start;
    timing->solve += solved - parsed;
    timing->write += timing_now() - solved;
    return answered;
}
