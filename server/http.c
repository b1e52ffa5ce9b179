#include "server/http.h"

#include "api/limits.h"
#include "server/exchange.h"
#include "server/gzip.h"
#include "server/jobs.h"

#include <stdlib.h>

enum {
    IDLE_SECONDS = 75,            /* above the 60 of common proxies, so that they close first */
    CONNECTION_BYTES = 128 << 10, /* for headers, with room for a boundary in the query */
    GZIP_RATIO = 8,               /* of a tree's JSON, roughly */
    LEAST_GZIP = 1024,            /* a shorter answer fits one packet as it is */
};

static void suspend(Job *job) {
    MHD_suspend_connection(((Exchange *)job)->connection);
}

static void compute(Job *job) {
    Exchange *exchange = (Exchange *)job;
    Call *call = &exchange->call;
    timing_charge(&call->timing, &call->timing.queue);
    if (!exchange->gzip_in || gzip_inflate(&call->body, &call->problem))
        call_run(call, exchange->async ? jobs_accept : call->route->handler);
    exchange->gzip_out = exchange->gzip_out && call->format != FORMAT_PNG &&
                         !call->problem.status && !call->answer.failed &&
                         call->answer.size >= LEAST_GZIP && gzip_deflate(&call->answer);
    timing_charge(&call->timing, &call->timing.write);
    exchange->computed = true;
    MHD_resume_connection(exchange->connection);
}

static bool submit(Exchange *exchange) {
    Call *call = &exchange->call;
    RouteKind kind = call->route->kind;
    if (kind == ROUTE_EVENTS)
        exchange->stream = events_open(call->service->events, call->id, exchange->connection);
    if (call->body.failed || (kind == ROUTE_EVENTS && !exchange->stream))
        return problem_no_memory(&call->problem);
    size_t size = call->body.size * (exchange->gzip_in ? GZIP_RATIO : 1);
    bool takes_turn =
        kind == ROUTE_DELETE || (kind == ROUTE_WRITE && !exchange->async && !call->options.preview);
    exchange->job = (Job){compute, suspend, .small = size <= SMALL_BODY || exchange->async,
                          .lane = takes_turn ? pool_lane(call->id) : 0};
    call->timing.mark = timing_now();
    return pool_submit(call->service->pool, &exchange->job) ||
           problem_set(&call->problem, 503, "busy", "the queue is full; try again shortly");
}

/* No answer can be sent in the middle of a body, so a refused one is read to its end and dropped;
 * but not without bound. */
static enum MHD_Result receive(Exchange *exchange, const char *bytes, size_t size) {
    Call *call = &exchange->call;
    exchange->received += size;
    if (exchange->received > MOST_BODY_BYTES) {
        limits_too_large(&call->problem);
        buffer_free(&call->body);
    }
    if (!call->problem.status && call->route->kind == ROUTE_WRITE)
        buffer_add(&call->body, bytes, size);
    return exchange->received <= 2 * (size_t)MOST_BODY_BYTES ? MHD_YES : MHD_NO;
}

static enum MHD_Result begin(Exchange *exchange, const char *method, const char *path) {
    exchange->call.service->open_exchanges++;
    exchange->call.status = MHD_HTTP_OK;
    if (exchange_read_head(exchange, method, path))
        return MHD_YES;
    /* An answer before the body closes the connection, and a client that is sending may miss it. */
    bool now = exchange->call.problem.status == MHD_HTTP_CONTENT_TOO_LARGE ||
               MHD_lookup_connection_value(exchange->connection, MHD_HEADER_KIND, "Expect");
    return now ? exchange_respond(exchange) : MHD_YES;
}

/* Called for the headers, for each part of the body, at its end, and again after a resume. */
static enum MHD_Result handle(void *service, struct MHD_Connection *connection, const char *path,
                              const char *method, const char *version, const char *bytes,
                              size_t *size, void **state) {
    (void)version;
    Exchange *exchange = *state;
    if (!exchange) {
        exchange = *state = calloc(1, sizeof *exchange);
        if (!exchange)
            return MHD_NO;
        exchange->call.service = service;
        exchange->connection = connection;
        return begin(exchange, method, path);
    }
    if (*size) {
        size_t taken = *size;
        *size = 0;
        return receive(exchange, bytes, taken);
    }
    Call *call = &exchange->call;
    if (!call->problem.status && !exchange->computed) {
        if (call->route->kind == ROUTE_INSTANT)
            call->route->handler(call);
        else if (submit(exchange))
            return MHD_YES;
    }
    return exchange_respond(exchange);
}

static void finish(void *self, struct MHD_Connection *connection, void **state,
                   enum MHD_RequestTerminationCode reason) {
    (void)connection;
    (void)reason;
    Service *service = self;
    Exchange *exchange = *state;
    if (!exchange)
        return;
    events_close(exchange->stream);
    call_free(&exchange->call);
    free(exchange);
    *state = NULL;
    service->open_exchanges--;
}

struct MHD_Daemon *http_start(Service *service, int listener) {
    return MHD_start_daemon(
        MHD_USE_EPOLL_INTERNAL_THREAD | MHD_ALLOW_SUSPEND_RESUME, 0, NULL, NULL, handle, service,
        MHD_OPTION_LISTEN_SOCKET, listener, MHD_OPTION_NOTIFY_COMPLETED, finish, service,
        MHD_OPTION_CONNECTION_TIMEOUT, (unsigned)IDLE_SECONDS, MHD_OPTION_CONNECTION_MEMORY_LIMIT,
        (size_t)CONNECTION_BYTES, MHD_OPTION_END);
}
