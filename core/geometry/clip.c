#include "core/geometry/clip.h"

#include "core/geometry/outline.h"

#include <stdlib.h>
#include <string.h>

bool vt_rings_open(VtRings *rings, VtArena *arena, int32_t most_points) {
    *rings = (VtRings){VT_TAKE(arena, VtPoint, most_points),
                       VT_TAKE(arena, int32_t, most_points / 3 + 1), 0, 0};
    return rings->points && rings->ends;
}

static bool is_idle(VtPoint a, VtPoint b, VtPoint c) {
    return vt_turn(a, b, c) == 0 && (b.x - a.x) * (c.x - b.x) + (b.y - a.y) * (c.y - b.y) <= 0;
}

void vt_rings_close(VtRings *rings) {
    int32_t first = rings->count ? rings->ends[rings->count - 1] : 0;
    VtPoint *points = rings->points + first;
    VtOutline ring = vt_ring(points, vt_ring_prune(points, rings->point_count - first, is_idle));
    rings->point_count = first;
    if (vt_outline_area(&ring) > 0)
        rings->ends[rings->count++] = rings->point_count += ring.point_count;
}

static void reverse(VtPoint *first, VtPoint *end) {
    for (; first < --end; first++) {
        VtPoint point = *first;
        *first = *end;
        *end = point;
    }
}

VtOutline vt_rings_finish(VtRings *rings) {
    VtOutline outline = {rings->points, rings->ends, rings->point_count, rings->count};
    int32_t largest = 0;
    double most = 0;
    for (int32_t r = 0; rings->count > 1 && r < rings->count; r++) {
        VtOutline ring = vt_outline_ring(&outline, r);
        double area = vt_outline_area(&ring);
        largest = area > most ? r : largest;
        most = vt_max(most, area);
    }
    if (largest) {
        int32_t first = rings->ends[largest - 1], end = rings->ends[largest];
        reverse(rings->points, rings->points + first);
        reverse(rings->points + first, rings->points + end);
        reverse(rings->points, rings->points + end);
        for (int32_t r = largest; r >= 0; r--)
            rings->ends[r] = end - first + (r ? rings->ends[r - 1] : 0);
    }
    return outline;
}

/* A run of a ring's corners inside the plane, from where it enters to where it leaves. */
typedef struct Chain {
    VtOutline ring;
    int32_t first, length;
    VtPoint entry, exit;
    struct Chain *next; /* NULL once it is used */
} Chain;

typedef struct Gate {
    double along;
    Chain *chain;
} Gate;

static int by_place(const void *first, const void *second) {
    const Gate *a = first, *b = second;
    return a->along != b->along ? (a->along > b->along) - (a->along < b->along)
                                : (a->chain > b->chain) - (a->chain < b->chain);
}

static int32_t find_chains(VtOutline ring, VtHalfPlane plane, Chain *chains) {
    const VtPoint *p = ring.points;
    int32_t n = ring.point_count, count = 0;
    for (int32_t i = 0, before = n - 1; i < n; before = i++) {
        if (vt_excess(plane, p[before]) < 0 || vt_excess(plane, p[i]) >= 0)
            continue;
        int32_t length = 1;
        while (vt_excess(plane, p[(i + length) % n]) < 0)
            length++;
        chains[count++] = (Chain){ring,
                                  i,
                                  length,
                                  vt_crossing(plane, p[i], p[before]),
                                  vt_crossing(plane, p[(i + length - 1) % n], p[(i + length) % n]),
                                  NULL};
    }
    return count;
}

/* Along the line, exits and entries alternate, so the k-th exit leads to the k-th entry. Sorting
 * the two kinds apart keeps that true where a corner touches the line. */
static void link_chains(Chain *chains, int32_t count, VtHalfPlane plane, Gate *gates) {
    Gate *exits = gates, *entries = gates + count;
    for (Chain *c = chains; c < chains + count; c++) {
        exits[c - chains] = (Gate){plane.x * c->exit.y - plane.y * c->exit.x, c};
        entries[c - chains] = (Gate){plane.x * c->entry.y - plane.y * c->entry.x, c};
    }
    qsort(exits, count, sizeof(Gate), by_place);
    qsort(entries, count, sizeof(Gate), by_place);
    for (int32_t k = 0; k < count; k++)
        exits[k].chain->next = entries[k].chain;
}

VtOutline vt_outline_cut(VtArena *arena, const VtOutline *outline, VtHalfPlane plane) {
    int32_t outside = 0, count = 0;
    for (int32_t i = 0; i < outline->point_count; i++)
        outside += vt_excess(plane, outline->points[i]) >= 0;
    if (!outside)
        return *outline;
    int32_t inside = outline->point_count - outside, most = inside < outside ? inside : outside;
    Chain *chains = VT_TAKE(arena, Chain, most);
    Gate *gates = VT_TAKE(arena, Gate, 2 * most);
    VtRings rings;
    if (!vt_rings_open(&rings, arena, inside + 2 * most) || !chains || !gates)
        return (VtOutline){0};
    for (int32_t r = 0; r < outline->ring_count; r++) {
        VtOutline ring = vt_outline_ring(outline, r);
        int32_t found = find_chains(ring, plane, chains + count);
        count += found;
        if (!found && vt_excess(plane, ring.points[0]) < 0) {
            memcpy(rings.points + rings.point_count, ring.points,
                   sizeof(VtPoint) * ring.point_count);
            rings.point_count += ring.point_count;
            vt_rings_close(&rings);
        }
    }
    link_chains(chains, count, plane, gates);
    for (int32_t k = 0; k < count; k++) {
        for (Chain *chain = &chains[k], *next; (next = chain->next); chain = next) {
            rings.points[rings.point_count++] = chain->entry;
            for (int32_t i = chain->first; i < chain->first + chain->length; i++)
                rings.points[rings.point_count++] = chain->ring.points[i % chain->ring.point_count];
            rings.points[rings.point_count++] = chain->exit;
            chain->next = NULL;
        }
        vt_rings_close(&rings);
    }
    return vt_rings_finish(&rings);
}
