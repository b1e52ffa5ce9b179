#include "core/group.h"

#include "core/carry.h"
#include "core/decimals.h"
#include "core/geometry/convex.h"
#include "core/geometry/outline.h"
#include "core/random.h"

#include <float.h>
#include <math.h>
#include <string.h>

/* A cell this small is 10^-10 across in its frame, and has six digits left. Smaller shares are
 * raised to it, and show as cells that miss the tolerance. */
static const double LEAST_SHARE = 1e-20;
/* The grid changes a cell's area by at most this part of it, and of the group's tolerance. The
 * first keeps the seams between a parent's rounded edge and its children's invisible. */
static const double MOST_ROUNDING = 4e-5, ROUNDING_OF_TOLERANCE = 0.1;
/* Newton cannot do better than this in doubles. */
static const double LEAST_TOLERANCE = 1e-11;

/* Shares that differ by less are the same, but for the order of a sum. */
static const double SAME_SHARE = 1e-12;

typedef struct Frame {
    VtPoint origin;
    double scale;
} Frame;

/* The coarsest grid that the group's thinnest cell can bear. Siblings share it, and so share their
 * corners exactly. */
static int32_t choose_decimals(const VtGroup *group, Frame frame) {
    double thinnest = INFINITY;
    for (int32_t i = 0; i < group->count; i++) {
        VtBox box = vt_outline_box(&group->cells[i]);
        double girth = 2 * (box.x1 - box.x0 + box.y1 - box.y0); /* at least a convex perimeter */
        if (girth > 0)
            thinnest = vt_min(thinnest, group->shares[i] / girth);
    }
    double allowed = vt_min(MOST_ROUNDING, ROUNDING_OF_TOLERANCE * group->tolerance);
    double step = 2 * allowed * thinnest * frame.scale;
    for (int32_t decimals = 0; decimals <= VT_MOST_DECIMALS; decimals++)
        if (step * VT_TENS[decimals] >= 1)
            return decimals;
    return VT_NONE;
}

static float cell_error(const VtPlan *plan, int32_t node) {
    const VtLayout *layout = plan->layout;
    double area = vt_outline_area(&layout->cells[node].outline) / plan->root_area;
    double share = layout->values[node] / layout->values[0];
    return area > 0 ? (float)vt_min(fabs(area / share - 1), FLT_MAX) : 1;
}

static bool commit(const VtPlan *plan, const VtGroup *group, const int32_t *children, Frame frame,
                   VtArena *keep) {
    int32_t decimals = choose_decimals(group, frame);
    /* A weight moves an edge by its change over the distance of two sites, which is small too. */
    int32_t weight_decimals =
        decimals == VT_NONE || 2 * decimals > VT_MOST_DECIMALS ? VT_NONE : 2 * decimals;
    size_t total = 0;
    for (int32_t i = 0; i < group->count; i++)
        total += group->cells[i].point_count;
    VtPoint *points = VT_TAKE(keep, VtPoint, total);
    if (!points)
        return false;
    for (int32_t i = 0; i < group->count; i++) {
        const VtOutline *ring = &group->cells[i];
        for (int32_t k = 0; k < ring->point_count; k++)
            points[k] =
                (VtPoint){vt_round(frame.origin.x + frame.scale * ring->points[k].x, decimals),
                          vt_round(frame.origin.y + frame.scale * ring->points[k].y, decimals)};
        VtSite site = group->sites[i];
        VtCell *cell = &plan->layout->cells[children[i]];
        cell->outline = vt_ring(points, vt_convex_tidy(points, ring->point_count));
        cell->site = (VtSite){vt_round(frame.origin.x + frame.scale * site.x, decimals),
                              vt_round(frame.origin.y + frame.scale * site.y, decimals),
                              vt_round(frame.scale * frame.scale * site.weight, weight_decimals)};
        cell->decimals = decimals;
        cell->error = cell_error(plan, children[i]);
        points += ring->point_count;
    }
    return true;
}

/* Errors multiply down the tree, so each group takes an even part of what its parent has left. */
static double group_tolerance(const VtPlan *plan, int32_t parent) {
    double whole = plan->layout->tolerance, spent = plan->layout->cells[parent].error;
    double left = spent < whole ? (whole - spent) / (1 + spent) : whole;
    return vt_max(LEAST_TOLERANCE, left / plan->heights[parent] / (1 + 2 * ROUNDING_OF_TOLERANCE));
}

static VtStatus solve_several(const VtWork *work, const VtPlan *plan, int32_t parent,
                              const int32_t *children, int32_t count, VtArena *keep) {
    const VtLayout *layout = plan->layout;
    const VtOutline *outline = &layout->cells[parent].outline;
    VtArena *arena = work->arena;
    VtPoint *points = VT_TAKE(arena, VtPoint, outline->point_count);
    double *shares = VT_TAKE(arena, double, count);
    uint64_t seed = work->options->seed;
    VtGroup group = {.outline = vt_ring(points, outline->point_count),
                     .count = count,
                     .shares = shares,
                     .tolerance = group_tolerance(plan, parent),
                     .seed = vt_random_bits(&seed) ^ (uint64_t)parent << 20,
                     .span = sqrt(layout->values[parent] / layout->values[0]),
                     .sites = VT_TAKE(arena, VtSite, count),
                     .cells = VT_TAKE(arena, VtOutline, count)};
    if (arena->failed)
        return VT_NO_MEMORY;

    VtMoments moments = vt_outline_moments(outline);
    Frame frame = {moments.centroid, sqrt(moments.area)};
    for (int32_t k = 0; k < outline->point_count; k++)
        points[k] = (VtPoint){(outline->points[k].x - frame.origin.x) / frame.scale,
                              (outline->points[k].y - frame.origin.y) / frame.scale};
    for (int32_t i = 0; i < count; i++)
        shares[i] = vt_max(LEAST_SHARE, layout->values[children[i]] / layout->values[parent]);

    VtStatus status = vt_carry(work, parent, children, &group);
    if (status == VT_OK)
        status = plan->method->partition(work, &group);
    return status == VT_OK && !commit(plan, &group, children, frame, keep) ? VT_NO_MEMORY : status;
}

static bool same_outline(const VtOutline *a, const VtOutline *b) {
    return a->point_count == b->point_count &&
           !memcmp((const void *)a->points, b->points, sizeof(VtPoint) * a->point_count);
}

/* Takes the previous cells as they are, if the group's outline and shares have not changed and
 * they still meet the tolerance. Equal shares that sum to 1 also mean that no child has left. */
static bool reuse(const VtOptions *options, const VtPlan *plan, int32_t parent,
                  const int32_t *children, int32_t count, VtArena *keep) {
    const VtLayout *layout = plan->layout, *old = options->previous.layout;
    int32_t was = old && !options->next.layout ? options->previous.matches[parent] : VT_NONE;
    if (was == VT_NONE || old->quality < layout->quality ||
        !same_outline(&old->cells[was].outline, &layout->cells[parent].outline))
        return false;
    for (int32_t i = 0; i < count; i++) {
        int32_t child = children[i], match = vt_carried_from(&options->previous, parent, child);
        double share = layout->values[child] / layout->values[parent];
        if (match == VT_NONE ||
            !(fabs(old->values[match] / old->values[was] - share) <= SAME_SHARE * share))
            return false;
        VtCell *cell = &layout->cells[child];
        *cell = old->cells[match];
        cell->error = cell_error(plan, child);
        bool hopeless = cell->error == old->cells[match].error && cell->error > old->tolerance;
        if (cell->error > layout->tolerance && !hopeless)
            return false;
    }
    for (int32_t i = 0; i < count; i++) {
        VtOutline *outline = &layout->cells[children[i]].outline;
        outline->points = VT_COPY(keep, VtPoint, outline->points, outline->point_count);
    }
    return !keep->failed;
}

VtStatus vt_group_solve(const VtWork *work, const VtPlan *plan, int32_t parent, VtArena *keep) {
    VtLayout *layout = plan->layout;
    int32_t count = 0, end = plan->ends[parent];
    for (int32_t child = parent + 1; child < end; child = plan->ends[child])
        count += layout->values[child] > 0;
    VtArenaMark mark = vt_arena_mark(work->arena);
    int32_t *children = VT_TAKE(work->arena, int32_t, count);
    if (!children)
        return VT_NO_MEMORY;
    for (int32_t child = parent + 1, i = 0; child < end; child = plan->ends[child])
        if (layout->values[child] > 0)
            children[i++] = child;

    VtStatus status = VT_OK;
    const VtCell *whole = &layout->cells[parent];
    if (count > 1 && whole->outline.ring_count) {
        if (!reuse(work->options, plan, parent, children, count, keep))
            status = solve_several(work, plan, parent, children, count, keep);
    } else { /* an only child takes all; below a cell too small to draw, all are too small */
        for (int32_t i = 0; i < count; i++)
            layout->cells[children[i]] = *whole;
    }
    vt_arena_rewind(work->arena, mark);
    return status;
}
