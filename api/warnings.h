/* What a user should know of a request that succeeded. */
#ifndef API_WARNINGS_H
#define API_WARNINGS_H

#include "api/buffer.h"

#include <stdint.h>

typedef enum WarningCode {
    WARNING_NO_VALUES,
    WARNING_ZERO_VALUE,
    WARNING_LARGE_INTEGER,
    WARNING_TOLERANCE_MISSED,
    WARNING_CODES,
} WarningCode;

enum { NAMED_NODES = 5 }; /* enough to find the pattern */

/* Zeroed, there are none. */
typedef struct Warnings {
    int32_t counts[WARNING_CODES];
    const char *nodes[WARNING_CODES][NAMED_NODES];
} Warnings;

/* Counts one more case. It borrows `node`, an id, which may be NULL. */
void warnings_add(Warnings *warnings, WarningCode code, const char *node);

/* Appends them as a JSON array. */
void warnings_write(const Warnings *warnings, Buffer *out);

#endif
