/* How large a request may be. Past a limit, the answer is a 413 that names it. */
#ifndef API_LIMITS_H
#define API_LIMITS_H

enum {
    MOST_BODY_BYTES = 128 << 20, /* after inflating too */
    MOST_NODES = 2000000,
    MOST_DEPTH = 512,
    MOST_CORNERS = 10000,      /* of a boundary; naming a crossing takes their square */
    MOST_ID_BYTES = 512 << 20, /* of all ids: a path repeats the names above it */
};

#endif
