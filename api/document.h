/* A hierarchy as the user sent it. */
#ifndef API_DOCUMENT_H
#define API_DOCUMENT_H

#include "api/warnings.h"
#include "core/arena.h"

/* Nodes in pre-order, children in input order. Every string is UTF-8; all lives in `arena`. */
typedef struct Document {
    VtArena arena;
    int32_t count;
    int32_t *parents;
    double *values;     /* of the leaves */
    const char **ids;   /* unique */
    const char **names; /* may be empty */
    const char **data;  /* the node's other fields as a JSON object, or NULL */
    Warnings warnings;
} Document;

#endif
