/* One HTTP request and its answer. */
#ifndef SERVER_EXCHANGE_H
#define SERVER_EXCHANGE_H

#include "api/request.h"
#include "server/pool.h"

#include <microhttpd.h>
#include <stdatomic.h>

/* What all exchanges share. */
typedef struct Service {
    Pool *pool;
    atomic_int open_exchanges;
    atomic_bool stopping;  /* take no more work */
    atomic_bool cancelled; /* drop the work at hand too */
} Service;

enum { MOST_SETTINGS = 32 }; /* more than there are options */

/* The HTTP thread owns it, except while the connection is suspended and a worker does. */
typedef struct Exchange {
    Job job; /* first, so that the job is the exchange */
    Service *service;
    struct MHD_Connection *connection;
    const struct Route *route;

    Request request;
    Setting settings[MOST_SETTINGS]; /* borrowed from the connection */
    size_t received;
    bool gzip_in, gzip_out;

    bool computed; /* a worker has had it */
    double queued_at;
    Timing timing;
    Buffer answer;
    Problem problem; /* if set, it is the answer */
} Exchange;

#endif
