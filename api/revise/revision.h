/* One state of a layout: what is stored, and what every answer is written from. */
#ifndef API_REVISE_REVISION_H
#define API_REVISE_REVISION_H

#include "api/document.h"
#include "api/options.h"

#include <stdatomic.h>

/* It does not change once it is made, so threads share it freely. */
typedef struct Revision {
    atomic_int holders;
    Document document;
    Options options;   /* the layout and reading options that it was made with */
    VtLayout *layout;  /* node for node with the document; under a focus its values are as drawn */
    Warnings warnings; /* from solving */
} Revision;

Revision *revision_hold(Revision *revision);

/* The last holder's release frees it. Accepts NULL. */
void revision_release(Revision *revision);

#endif
