/* Takes one parent's children into their group's frame, through the method, and back. */
#ifndef VT_GROUP_H
#define VT_GROUP_H

#include "core/method.h"

/* A layout in the making. Tasks share it, and write only the cells of their own groups. */
typedef struct VtPlan {
    VtLayout *layout;
    const VtMethod *method;
    int32_t *ends;    /* per node: one past its last descendant, so a child's next sibling */
    int32_t *heights; /* per node: the most groups of several children on a way down from it */
    double root_area;
} VtPlan;

/* Gives the children of `parent` their cells, with the points in `keep`. Rewinds work->arena.
 * Fails as the method does. */
VtStatus vt_group_solve(const VtWork *work, const VtPlan *plan, int32_t parent, VtArena *keep);

#endif
