/* Takes one parent's children into their group's frame, through the method, and back. */
#ifndef VT_GROUP_H
#define VT_GROUP_H

#include "core/plan.h"

/* Gives the children of `parent` their cells, with the points in `keep`. Rewinds work->arena.
 * Fails as the method does. */
VtStatus vt_group_solve(const VtWork *work, const VtPlan *plan, int32_t parent, VtArena *keep);

#endif
