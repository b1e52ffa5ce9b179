#include "core/geometry/convex.h"

#include "core/geometry/outline.h"

/* Measured from the nearer end, so that a tiny corner of a long edge keeps its digits. */
static inline VtPoint crossing(VtHalfPlane plane, VtPoint inside, VtPoint outside) {
    double below = -vt_excess(plane, inside), above = vt_excess(plane, outside);
    VtPoint near = below < above ? inside : outside, far = below < above ? outside : inside;
    double t = vt_min(below, above) / (below + above);
    return (VtPoint){near.x + t * (far.x - near.x), near.y + t * (far.y - near.y)};
}

static inline void append(VtTaggedRing *part, VtPoint point, int32_t tag) {
    if (part->tags)
        part->tags[part->count] = tag;
    part->points[part->count++] = point;
}

bool vt_convex_cut(const VtTaggedRing *ring, VtHalfPlane plane, int32_t tag, VtTaggedRing *part) {
    const VtPoint *points = ring->points;
    int32_t count = ring->count, deepest = 0;
    double least = 0, most = 0;
    for (int32_t i = 0; i < count; i++) {
        double excess = vt_excess(plane, points[i]);
        deepest = excess < least ? i : deepest;
        least = vt_min(least, excess);
        most = vt_max(most, excess);
    }
    if (most <= 0)
        return false;
    part->count = 0;
    if (least >= 0)
        return true;

    /* Keeping one run of corners bounds the result even where rounding has dented the ring. */
    int32_t at = deepest, before = at ? at - 1 : count - 1;
    while (vt_excess(plane, points[before]) <= 0) {
        at = before;
        before = at ? at - 1 : count - 1;
    }
    append(part, crossing(plane, points[at], points[before]), tag);
    do {
        append(part, points[at], ring->tags ? ring->tags[at] : 0);
        before = at;
        at = at + 1 < count ? at + 1 : 0;
    } while (vt_excess(plane, points[at]) <= 0);
    append(part, crossing(plane, points[before], points[at]), ring->tags ? ring->tags[at] : 0);
    return true;
}

int32_t vt_convex_tidy(VtPoint *points, int32_t count) {
    for (int32_t before = 0; count >= 3 && count != before;) {
        before = count;
        VtPoint last = points[count - 1];
        int32_t kept = 0;
        for (int32_t i = 0; i < count; i++)
            if (vt_turn(last, points[i], points[i + 1 < count ? i + 1 : 0]) > 0)
                last = points[kept++] = points[i];
        count = kept;
    }
    return count;
}
