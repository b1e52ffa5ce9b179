/* The options of a layout. One table drives the query, the envelope, the flags and --help. */
#ifndef API_OPTIONS_H
#define API_OPTIONS_H

#include "api/read/json.h"
#include "core/vorotree.h"

/* An option as text, from a query or a flag. */
typedef struct Setting {
    const char *name, *value;
} Setting;

typedef struct Options {
    VtOptions layout;
    VtArena arena; /* holds the boundary; the owner frees it */
} Options;

typedef struct Option {
    const char *name;
    const char *takes; /* as in "NAME must be …" */
    const char *help;
    /* False for a bad value; it may leave a more exact problem than `takes` gives. */
    bool (*read)(Options *options, json_t *value, Problem *problem);
} Option;

/* Ends with a NULL name. */
extern const Option OPTIONS[];

/* NULL for an unknown name, with a problem that offers the nearest. */
const Option *options_find(const char *name, Problem *problem);

/* The defaults, then the envelope's object `given` (or NULL), then `settings`. Needs a JSON arena.
 */
bool options_read(Options *options, json_t *given, const Setting *settings, int count,
                  Problem *problem);

#endif
