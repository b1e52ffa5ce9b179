/* How large a request may be. Past a limit, the answer is a 413 that names it. */
#ifndef API_LIMITS_H
#define API_LIMITS_H

#include "api/problem.h"

enum {
    MOST_BODY_BYTES = 128 << 20, /* after inflating too */
    MOST_NODES = 2000000,
    MOST_DEPTH = 512,
    MOST_CORNERS = 10000,      /* of a boundary; naming a crossing takes their square */
    MOST_ID_BYTES = 512 << 20, /* of all ids: a path repeats the names above it */
    MOST_PIXELS = 64 << 20,
    MOST_FRAMES = 240,
    MOST_TRANSITION_BYTES = 512 << 20,
};

/* These set their problem and return false. */
bool limits_too_large(Problem *problem);
bool limits_too_deep(Problem *problem, const char *id);

bool limits_allow_nodes(size_t count, Problem *problem);

#endif
