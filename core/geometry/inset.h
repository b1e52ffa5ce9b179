/* Shrinks outlines, convex or not. */
#ifndef VT_GEOMETRY_INSET_H
#define VT_GEOMETRY_INSET_H

#include "core/arena.h"
#include "core/vorotree.h"

/* The points of `outline` that are at least `distance` from its edges, as simple rings in `arena`.
 * It may have more or fewer rings, or be empty. A convex outline stays convex, and edges along the
 * axes stay exactly so. Fails only with VT_NO_MEMORY. */
VtStatus vt_outline_inset(VtArena *arena, const VtOutline *outline, double distance,
                          VtOutline *inner);

#endif
