/* One HTTP request and its answer. */
#ifndef SERVER_EXCHANGE_H
#define SERVER_EXCHANGE_H

#include "server/events.h"
#include "server/routes.h"

/* The HTTP thread owns it, except while the connection is suspended and a worker does. */
typedef struct Exchange {
    Job job; /* first, so that the job is the exchange */
    Call call;
    struct MHD_Connection *connection;
    char allow[ALLOW_BYTES];
    size_t received;
    bool gzip_in, gzip_out;
    bool async;
    int64_t last_event;
    bool computed; /* a worker has had it */
    Stream *stream;
} Exchange;

/* Reads the request line and the headers, or sets the call's problem. */
bool exchange_read_head(Exchange *exchange, const char *method, const char *path);

/* Queues the call's answer, or its problem. */
enum MHD_Result exchange_respond(Exchange *exchange);

#endif
