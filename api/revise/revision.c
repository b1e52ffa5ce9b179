#include "api/revise/revision.h"

#include <stdlib.h>

Revision *revision_create(void) {
    Revision *revision = calloc(1, sizeof *revision);
    if (revision) {
        revision->holders = 1;
        revision->recipe.layout = vt_default_options();
    }
    return revision;
}

Revision *revision_hold(Revision *revision) {
    revision->holders++;
    return revision;
}

void revision_release(Revision *revision) {
    if (!revision || --revision->holders)
        return;
    vt_layout_free(revision->layout);
    vt_arena_free(&revision->document.arena);
    free(revision);
}

bool revision_set_recipe(Revision *revision, const Recipe *recipe) {
    VtArena *arena = &revision->document.arena;
    revision->recipe = *recipe;
    VtOutline *rings = &revision->recipe.layout.rings;
    rings->points = VT_COPY(arena, VtPoint, rings->points, rings->point_count);
    if (rings->ring_ends)
        rings->ring_ends = VT_COPY(arena, int32_t, rings->ring_ends, rings->ring_count);
    for (int i = 0; i < READING_OPTIONS; i++)
        revision->recipe.reading.given[i] =
            document_keep(&revision->document, recipe->reading.given[i]);
    return !arena->failed;
}

bool revision_lay_out(const Document *document, VtOptions options, Means means, VtLayout **layout,
                      Problem *problem) {
    VtTree tree = {document->count, document->parents, document->values};
    VtError error;
    options.runner = means.runner;
    options.monitor = means.monitor;
    switch (vt_layout(&tree, &options, layout, &error)) {
    case VT_OK:
        return true;
    case VT_BAD_TREE:
        problem_set(problem, 422, "invalid_tree", "%s", error.message);
        return problem_at_node(problem, document->ids[error.node == VT_NONE ? 0 : error.node]);
    case VT_BAD_BOUNDARY:
        problem_set(problem, 422, "invalid_boundary", "%s", error.message);
        return problem_at_option(problem, "boundary");
    case VT_BAD_OPTION:
        return problem_set(problem, 422, "invalid_option", "%s", error.message);
    case VT_CANCELLED:
        return problem_set(problem, 503, "cancelled", "the work was stopped; send it again");
    default:
        return problem_no_memory(problem);
    }
}

bool revision_solve(Revision *revision, const Revision *previous, const View *view, Means means,
                    Problem *problem) {
    const Document *document = &revision->document;
    VtOptions options = revision->recipe.layout;
    if (view && !view_skip(view, document, &options, problem))
        return false;
    VtArena arena = {0};
    if (previous)
        options.previous =
            (VtRelated){previous->layout, document_match(document, &previous->document, &arena)};
    bool solved = arena.failed
                      ? problem_no_memory(problem)
                      : revision_lay_out(document, options, means, &revision->layout, problem);
    vt_arena_free(&arena);
    return solved;
}
