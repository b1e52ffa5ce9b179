/* The frames between two revisions, each a treemap of the values in between. */
#ifndef API_REVISE_TRANSITION_H
#define API_REVISE_TRANSITION_H

#include "api/revise/revision.h"
#include "api/timing.h"

/* Appends {"frames": […]} with `frames` of them, at least 2, from `a` to `b`. */
bool transition_write(const Revision *a, const Revision *b, int frames, const View *view,
                      Means means, Buffer *out, Timing *timing, Problem *problem);

#endif
