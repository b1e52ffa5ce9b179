/* The `nodes` array of an answer. */
#ifndef API_WRITE_NODES_H
#define API_WRITE_NODES_H

#include "api/view.h"
#include "core/geometry/outline.h"

enum { NAMED_NODES = 5 }; /* in a warning; enough to find the pattern */

typedef struct Cases {
    int32_t count;
    const char *ids[NAMED_NODES];
} Cases;

/* Of the nodes that were written. */
typedef struct Tally {
    int32_t nodes;
    double error_max;
    Cases zero, missed;
} Tally;

/* Appends the nodes that `view` shows, and adds them to the tally. Fails on an unknown root. */
bool nodes_write(const Document *document, const VtLayout *layout, const View *view, Tally *tally,
                 Buffer *out, Problem *problem);

#endif
