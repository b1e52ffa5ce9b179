/* Shrinks outlines. */
#ifndef VT_GEOMETRY_INSET_H
#define VT_GEOMETRY_INSET_H

#include "core/arena.h"
#include "core/vorotree.h"

/* The outline less a gap of `padding` along its edges, in `arena`. The gap narrows in a small
 * outline, so fast that even hundreds of nested ones never vanish. */
VtOutline vt_outline_pad(VtArena *arena, const VtOutline *outline, double padding);

#endif
