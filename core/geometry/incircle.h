/* The largest circle inside an outline, convex or not. */
#ifndef VT_GEOMETRY_INCIRCLE_H
#define VT_GEOMETRY_INCIRCLE_H

#include "core/arena.h"
#include "core/vorotree.h"

typedef struct VtCircle {
    VtPoint centre;
    double radius;
} VtCircle;

/* Exact for a convex outline, and within 1% for others; always inside. Uses `scratch` and rewinds
 * it. The radius is 0 for an empty outline, and without memory. */
VtCircle vt_outline_incircle(VtArena *scratch, const VtOutline *outline);

#endif
