/* Cuts outlines, convex or not. Results are simple rings; a cut may part a ring into several. */
#ifndef VT_GEOMETRY_CLIP_H
#define VT_GEOMETRY_CLIP_H

#include "core/arena.h"
#include "core/vorotree.h"

/* The part of `outline` inside the convex ring `window`. It lives in `arena`, and may be empty.
 * Fails only with VT_NO_MEMORY. */
VtStatus vt_outline_clip(VtArena *arena, const VtOutline *outline, const VtOutline *window,
                         VtOutline *part);

#endif
