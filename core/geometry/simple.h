/* Whether rings cross, and the check of a caller's boundary. */
#ifndef VT_GEOMETRY_SIMPLE_H
#define VT_GEOMETRY_SIMPLE_H

#include "core/arena.h"
#include "core/vorotree.h"

/* Whether no ring of `outline` crosses or touches itself. Uses `scratch` and rewinds it; false
 * without memory. */
bool vt_outline_is_simple(VtArena *scratch, const VtOutline *outline);

/* Makes an outline in `arena` from rings of any winding, open or closed, with repeated points or
 * without; the largest ring comes first. Fails with VT_BAD_BOUNDARY and a message that names the
 * ring and the corners, or with VT_NO_MEMORY. */
VtStatus vt_outline_from_rings(VtArena *arena, const VtOutline *rings, VtOutline *outline,
                               VtError *error);

#endif
