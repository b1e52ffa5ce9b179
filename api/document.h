/* A hierarchy as the user sent it, whatever form it came in. */
#ifndef API_DOCUMENT_H
#define API_DOCUMENT_H

#include "api/warnings.h"
#include "core/arena.h"
#include "core/vorotree.h"

/* Nodes in pre-order, children in input order. Every string is UTF-8; all lives in `arena`. */
typedef struct Document {
    VtArena arena;
    int32_t count;
    int32_t *parents;
    double *values;     /* with every parent's sum */
    const char **ids;   /* unique */
    const char **names; /* may be empty */
    const char **data;  /* the node's other fields, `features` too, as a JSON object; or NULL */

    VtLink *links;
    int32_t link_count;
    bool has_links; /* the body had `links`, if only an empty list */
    VtPin *pins;
    int32_t pin_count;
    bool has_pins;

    Warnings warnings; /* from reading */
} Document;

/* Frees what it holds and zeroes it. */
void document_free(Document *document);

#endif
