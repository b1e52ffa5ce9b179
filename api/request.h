/* From a body to its answer: all that the service and the command line share. */
#ifndef API_REQUEST_H
#define API_REQUEST_H

#include "api/options.h"

typedef struct Request {
    Buffer body; /* freed as soon as it is read */
    const Setting *settings;
    int setting_count;
    VtRunner runner;
    VtMonitor monitor;
} Request;

/* Wall times in milliseconds. */
typedef struct Timing {
    double parse, queue, solve, write;
} Timing;

/* Milliseconds since some fixed moment. */
double timing_now(void);

/* Appends the answer to `out`, and adds to the times of the steps that it reached. */
bool request_answer(Request *request, Buffer *out, Timing *timing, Problem *problem);

/* Sets 413 `body_too_large`. Returns false. */
bool request_too_large(Problem *problem);

#endif
