#include "core/boundary.h"

#include "core/error.h"
#include "core/geometry/convex.h"
#include "core/geometry/outline.h"

#include <math.h>

/* Such a ring has 99.99% of its circle's area, and strays 0.04 from it on a canvas of 1000. */
enum { CIRCLE_CORNERS = 256 };

/* Second moments take the fourth power of a length, which must stay a normal double. */
static const double LARGEST = 1e50, SMALLEST = 1e-50;
/* A dent that holds less than this part of the area is the rounding of a straight edge. */
static const double DENT = 1e-7;

static VtStatus canvas(VtArena *arena, const VtOptions *options, VtOutline *outline,
                       VtError *error) {
    double w = options->width, h = options->height;
    if (!(w >= SMALLEST && w <= LARGEST && h >= SMALLEST && h <= LARGEST))
        return vt_fail(error, VT_BAD_OPTION, VT_NONE, "width and height must be from %g to %g",
                       SMALLEST, LARGEST);
    int32_t count = options->shape == VT_CIRCLE ? CIRCLE_CORNERS : 4;
    VtPoint *points = VT_TAKE(arena, VtPoint, count);
    if (!points)
        return VT_NO_MEMORY;
    const VtPoint corners[] = {{0, 0}, {w, 0}, {w, h}, {0, h}};
    for (int32_t i = 0; i < count; i++) {
        double angle = 2 * M_PI * i / count, radius = vt_min(w, h) / 2;
        points[i] = options->shape == VT_CIRCLE
                        ? (VtPoint){w / 2 + radius * cos(angle), h / 2 + radius * sin(angle)}
                        : corners[i];
    }
    *outline = vt_ring(points, count);
    return VT_OK;
}

static bool straddles(VtPoint a, VtPoint b, VtPoint c, VtPoint d) {
    double first = vt_turn(a, b, c), second = vt_turn(a, b, d);
    return (first > 0 && second < 0) || (first < 0 && second > 0);
}

/* Says why a ring is not convex. Quadratic, but only a refused boundary gets here. */
static VtStatus explain(const VtOutline *ring, double winding, VtError *error) {
    const VtPoint *p = ring->points;
    int32_t n = ring->point_count, worst = 0;
    for (int32_t i = 0; i < n; i++)
        for (int32_t j = i + 2; j < n; j++) {
            int32_t after = j + 1 < n ? j + 1 : 0;
            if (straddles(p[i], p[i + 1], p[j], p[after]) &&
                straddles(p[j], p[after], p[i], p[i + 1]))
                return vt_fail(error, VT_BAD_BOUNDARY, VT_NONE,
                               "the boundary crosses itself: the edge from corner %d to %d crosses "
                               "the edge from corner %d to %d",
                               i + 1, i + 2, j + 1, after + 1);
        }
    if (winding == 0)
        return vt_fail(error, VT_BAD_BOUNDARY, VT_NONE, "the boundary encloses no area");
    double least = INFINITY;
    for (int32_t i = 0; i < n; i++) {
        double turn = winding * vt_turn(p[(i + n - 1) % n], p[i], p[(i + 1) % n]);
        worst = turn < least ? i : worst;
        least = vt_min(least, turn);
    }
    return vt_fail(error, VT_BAD_BOUNDARY, VT_NONE,
                   "the boundary must be convex, but it turns inward or doubles back at corner %d "
                   "(%g, %g)",
                   worst + 1, p[worst].x, p[worst].y);
}

/* A ring that only turns left may still go round twice, as a pentagram does. */
static bool winds_once(const VtOutline *ring) {
    const VtPoint *p = ring->points;
    int32_t n = ring->point_count, rises = 0;
    for (int32_t a = n - 2, b = n - 1, c = 0; c < n; a = b, b = c++)
        rises += p[b].y <= p[a].y && p[c].y > p[b].y;
    return rises == 1;
}

static VtStatus own_ring(VtArena *arena, const VtOutline *ring, VtOutline *outline,
                         VtError *error) {
    int32_t count = ring->point_count;
    if (ring->ring_count != 1 || count < 3)
        return vt_fail(error, VT_BAD_BOUNDARY, VT_NONE,
                       "the boundary must be one ring of at least 3 corners");
    for (int32_t i = 0; i < count; i++)
        if (!(fabs(ring->points[i].x) <= LARGEST && fabs(ring->points[i].y) <= LARGEST))
            return vt_fail(error, VT_BAD_BOUNDARY, VT_NONE,
                           "corner %d of the boundary must lie within %g of the origin", i + 1,
                           LARGEST);
    VtPoint *points = VT_TAKE(arena, VtPoint, count);
    if (!points)
        return VT_NO_MEMORY;
    double area = vt_outline_area(ring);
    if (fabs(area) < SMALLEST * SMALLEST)
        return explain(ring, 0, error);
    for (int32_t i = 0; i < count; i++)
        points[i] = ring->points[area > 0 ? i : count - 1 - i];
    *outline = vt_ring(points, vt_convex_tidy(points, count));
    if (!(fabs(vt_outline_area(outline) / fabs(area) - 1) <= DENT) || !winds_once(outline))
        return explain(ring, area > 0 ? 1 : -1, error);
    return VT_OK;
}

VtStatus vt_boundary(VtArena *arena, const VtOptions *options, VtOutline *outline, VtError *error) {
    return options->shape == VT_RINGS ? own_ring(arena, &options->rings, outline, error)
                                      : canvas(arena, options, outline, error);
}
