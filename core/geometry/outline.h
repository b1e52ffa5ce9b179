/* Measures of outlines. */
#ifndef VT_GEOMETRY_OUTLINE_H
#define VT_GEOMETRY_OUTLINE_H

#include "core/vorotree.h"

typedef struct VtBox {
    double x0, y0, x1, y1;
} VtBox;

/* Area, centroid, and covariance about the centroid. */
typedef struct VtMoments {
    double area;
    VtPoint centroid;
    double xx, xy, yy;
} VtMoments;

/* Unlike fmin and fmax, these compile to one instruction. */
static inline double vt_min(double a, double b) {
    return a < b ? a : b;
}

static inline double vt_max(double a, double b) {
    return a > b ? a : b;
}

/* The outline of one ring, which it borrows; empty with fewer than three points. */
static inline VtOutline vt_ring(const VtPoint *points, int32_t count) {
    return count < 3 ? (VtOutline){0} : (VtOutline){points, NULL, count, 1};
}

/* Twice the signed area of the triangle: positive when c lies left of the line from a to b. */
static inline double vt_turn(VtPoint a, VtPoint b, VtPoint c) {
    return (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);
}

VtBox vt_outline_box(const VtOutline *outline);

double vt_outline_perimeter(const VtOutline *outline);

VtMoments vt_outline_moments(const VtOutline *outline);

#endif
