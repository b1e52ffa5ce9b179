/* What all requests share, and one call on the service, whether a client or a job makes it. */
#ifndef SERVER_SERVICE_H
#define SERVER_SERVICE_H

#include "api/timing.h"
#include "server/pool.h"
#include "server/store/store.h"

typedef struct Service {
    Pool *pool;
    Store *store;
    struct Events *events;
    struct Jobs *jobs;
    double deadline; /* milliseconds that a call may compute */
    atomic_int open_exchanges;
    atomic_bool stopping;  /* take no more work */
    atomic_bool cancelled; /* drop the work at hand too */
} Service;

enum {
    MOST_SETTINGS = 32,     /* more than there are options */
    SMALL_BODY = 128 << 10, /* some 3,000 nodes, or 20 ms: see Job.small */
};

typedef struct Call {
    Service *service;
    const struct Route *route;
    char id[ID_BYTES];
    Setting query[MOST_SETTINGS]; /* its strings and the next three are borrowed */
    Settings settings;
    const char *if_match, *if_none_match;
    const char *job; /* the id of the job that makes the call, or NULL */
    Options options;
    Buffer body;

    double began;
    atomic_bool cancelled;
    atomic_int progress; /* in thousandths */

    int status;
    Head head;     /* for the ETag, unless it is zero */
    Format format; /* of the answer */
    char location[160];
    Buffer answer;
    Timing timing;
    Problem problem; /* if set, it is the answer */
} Call;

/* A call's work. On failure it sets the call's problem; else its status, if that is not 200. */
typedef bool Handler(Call *call);

/* Runs a handler on a worker, within the deadline. */
void call_run(Call *call, Handler *handler);

/* The threads and the monitor for the call's solves. */
Means call_means(Call *call);

/* Frees what the call holds. */
void call_free(Call *call);

/* Fills `id` with a random one that cannot be guessed. */
bool make_id(char id[ID_BYTES], Problem *problem);

#endif
