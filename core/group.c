#include "core/group.h"

#include "core/carry.h"
#include "core/decimals.h"
#include "core/geometry/clip.h"
#include "core/geometry/inset.h"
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
    double scale; /* the root of the area that the children share */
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
    /* A concave cell has longer edges than its box, and narrow places that must not close. */
    double step = 2 * allowed * thinnest * frame.scale / (group->convex ? 1 : 1000);
    for (int32_t decimals = 0; decimals <= VT_MOST_DECIMALS; decimals++)
        if (step * VT_TENS[decimals] >= 1)
            return decimals;
    return VT_NONE;
}

/* Gaps take area, so with padding a cell is held to its share of the `room` in its parent. */
static float cell_error(const VtPlan *plan, int32_t node, double room) {
    const VtLayout *layout = plan->layout;
    double area =
        vt_outline_area(&layout->cells[node].outline) / (plan->padded ? room : plan->root_area);
    double share = layout->values[node] / layout->values[plan->padded ? layout->parents[node] : 0];
    return area > 0 ? (float)vt_min(fabs(area / share - 1), FLT_MAX) : 1;
}

static VtPoint to_canvas(Frame frame, VtPoint point, int32_t decimals) {
    return (VtPoint){vt_round(frame.origin.x + frame.scale * point.x, decimals),
                     vt_round(frame.origin.y + frame.scale * point.y, decimals)};
}

static VtOutline place_cell(const VtOutline *cell, bool convex, Frame frame, int32_t decimals,
                            VtArena *keep) {
    if (convex) {
        VtPoint *points = VT_TAKE(keep, VtPoint, cell->point_count);
        for (int32_t k = 0; points && k < cell->point_count; k++)
            points[k] = to_canvas(frame, cell->points[k], decimals);
        return vt_ring(points, points ? vt_convex_tidy(points, cell->point_count) : 0);
    }
    VtRings rings;
    if (!vt_rings_open(&rings, keep, cell->point_count))
        return (VtOutline){0};
    for (int32_t r = 0; r < cell->ring_count; r++) {
        VtOutline ring = vt_outline_ring(cell, r);
        for (int32_t k = 0; k < ring.point_count; k++)
            rings.points[rings.point_count++] = to_canvas(frame, ring.points[k], decimals);
        vt_rings_close(&rings);
    }
    return vt_rings_finish(&rings);
}

static bool commit(const VtPlan *plan, const VtGroup *group, const int32_t *children, Frame frame,
                   VtArena *keep) {
    int32_t decimals = choose_decimals(group, frame);
    /* A weight moves an edge by its change over the distance of two sites, which is small too. */
    int32_t weight_decimals =
        decimals == VT_NONE || 2 * decimals > VT_MOST_DECIMALS ? VT_NONE : 2 * decimals;
    for (int32_t i = 0; i < group->count; i++) {
        VtSite site = group->sites[i];
        VtPoint place = to_canvas(frame, (VtPoint){site.x, site.y}, decimals);
        double area = frame.scale * frame.scale;
        VtCell *cell = &plan->layout->cells[children[i]];
        cell->outline = place_cell(&group->cells[i], group->convex, frame, decimals, keep);
        cell->site = (VtSite){place.x, place.y, vt_round(area * site.weight, weight_decimals)};
        cell->decimals = decimals;
        cell->error = cell_error(plan, children[i], area);
    }
    return !keep->failed;
}

/* Errors multiply down the tree, so each group takes an even part of what its parent has left. */
static double group_tolerance(const VtPlan *plan, int32_t parent) {
    double whole = plan->layout->tolerance;
    double spent = plan->padded ? 0 : plan->layout->cells[parent].error;
    double left = spent < whole ? (whole - spent) / (1 + spent) : whole;
    return vt_max(LEAST_TOLERANCE, left / (plan->padded ? 1 : plan->heights[parent]) /
                                       (1 + 2 * ROUNDING_OF_TOLERANCE));
}

static VtOutline hull_of(const VtGroup *group, VtArena *arena) {
    if (group->convex)
        return group->outline;
    VtBox box = vt_outline_box(&group->outline);
    const VtPoint corners[] = {
        {box.x0, box.y0}, {box.x1, box.y0}, {box.x1, box.y1}, {box.x0, box.y1}};
    return vt_ring(VT_COPY(arena, VtPoint, corners, 4), 4);
}

static VtStatus solve_anew(const VtWork *work, const VtPlan *plan, int32_t parent,
                           const VtOutline *outline, const int32_t *children, int32_t count,
                           VtArena *keep) {
    const VtLayout *layout = plan->layout;
    VtArena *arena = work->arena;
    VtPoint *points = VT_TAKE(arena, VtPoint, outline->point_count);
    double *shares = VT_TAKE(arena, double, count);
    uint64_t seed = work->options->seed;
    VtGroup group = {
        .outline = {points, outline->ring_ends, outline->point_count, outline->ring_count},
        .convex = vt_outline_is_convex(outline),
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

    group.hull = hull_of(&group, arena);
    if (arena->failed)
        return VT_NO_MEMORY;
    if (count == 1) { /* an only child takes all that the padding leaves */
        group.cells[0] = group.outline;
        group.sites[0] = (VtSite){0};
        return commit(plan, &group, children, frame, keep) ? VT_OK : VT_NO_MEMORY;
    }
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
static bool reuse(const VtOptions *options, const VtPlan *plan, int32_t parent, double room,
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
        cell->error = cell_error(plan, child, room);
        bool hopeless = cell->error == old->cells[match].error && cell->error > old->tolerance;
        if (cell->error > layout->tolerance && !hopeless)
            return false;
    }
    for (int32_t i = 0; i < count; i++) {
        VtOutline *outline = &layout->cells[children[i]].outline;
        outline->points = VT_COPY(keep, VtPoint, outline->points, outline->point_count);
        if (outline->ring_ends)
            outline->ring_ends = VT_COPY(keep, int32_t, outline->ring_ends, outline->ring_count);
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
    if ((count > 1 || plan->padded) && whole->outline.ring_count) {
        VtOutline inner = vt_outline_pad(work->arena, &whole->outline, work->options->padding);
        if (!reuse(work->options, plan, parent, vt_outline_area(&inner), children, count, keep))
            status = solve_anew(work, plan, parent, &inner, children, count, keep);
    } else { /* an only child takes all; below a cell too small to draw, all are too small */
        for (int32_t i = 0; i < count; i++)
            layout->cells[children[i]] = *whole;
    }
    vt_arena_rewind(work->arena, mark);
    return status;
}
