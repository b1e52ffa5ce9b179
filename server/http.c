#include "server/http.h"

#include "api/limits.h"
#include "server/gzip.h"
#include "server/routes.h"

#include <stdio.h>
#include <stdlib.h>
#include <strings.h>

enum {
    IDLE_SECONDS = 75,            /* above the 60 of common proxies, so that they close first */
    CONNECTION_BYTES = 128 << 10, /* for headers, with room for a boundary in the query */
    SMALL_BODY = 128 << 10,       /* some 3,000 nodes, or 20 ms */
    GZIP_RATIO = 8,               /* of a tree's JSON, roughly */
    LEAST_GZIP = 1024,            /* a shorter answer fits one packet as it is */
};

static const char *header(const Exchange *exchange, const char *name) {
    return MHD_lookup_connection_value(exchange->connection, MHD_HEADER_KIND, name);
}

static void read_headers(Exchange *exchange) {
    const char *length = header(exchange, "Content-Length");
    const char *coding = header(exchange, "Content-Encoding");
    exchange->gzip_in = coding && (!strcasecmp(coding, "gzip") || !strcasecmp(coding, "x-gzip"));
    if (length && strtoull(length, NULL, 10) > MOST_BODY_BYTES)
        request_too_large(&exchange->problem);
    else if (coding && !exchange->gzip_in && strcasecmp(coding, "identity") != 0)
        problem_set(&exchange->problem, 415, "unsupported_encoding",
                    "Content-Encoding may be gzip, not %.40s", coding);
}

static void add_headers(const Exchange *exchange, struct MHD_Response *response) {
    int status = exchange->problem.status;
    MHD_add_response_header(response, "Content-Type",
                            status ? "application/problem+json" : "application/json");
    MHD_add_response_header(response, "X-Content-Type-Options", "nosniff");
    if (status == MHD_HTTP_METHOD_NOT_ALLOWED)
        MHD_add_response_header(response, "Allow", exchange->route->methods);
    if (status == MHD_HTTP_SERVICE_UNAVAILABLE)
        MHD_add_response_header(response, "Retry-After", "1");
    if (exchange->service->stopping)
        MHD_add_response_header(response, "Connection", "close");
    if (!exchange->computed)
        return;
    if (exchange->gzip_out && !status)
        MHD_add_response_header(response, "Content-Encoding", "gzip");
    MHD_add_response_header(response, "Vary", "Accept-Encoding");
    char text[160];
    const Timing *t = &exchange->timing;
    snprintf(text, sizeof text, "parse;dur=%.3f, queue;dur=%.3f, solve;dur=%.3f, write;dur=%.3f",
             t->parse, t->queue, t->solve, t->write);
    MHD_add_response_header(response, "Server-Timing", text);
}

static enum MHD_Result respond(Exchange *exchange) {
    Buffer *answer = &exchange->answer;
    int status = exchange->problem.status;
    if (status) {
        buffer_free(answer);
        problem_write_json(&exchange->problem, answer);
    }
    struct MHD_Response *response =
        answer->failed
            ? NULL
            : MHD_create_response_from_buffer(answer->size, answer->bytes, MHD_RESPMEM_MUST_FREE);
    if (!response)
        return MHD_NO;
    *answer = (Buffer){0};
    add_headers(exchange, response);
    enum MHD_Result result =
        MHD_queue_response(exchange->connection, status ? status : MHD_HTTP_OK, response);
    MHD_destroy_response(response);
    return result;
}

static void suspend(Job *job) {
    MHD_suspend_connection(((Exchange *)job)->connection);
}

static void compute(Job *job) {
    Exchange *exchange = (Exchange *)job;
    double start = timing_now();
    exchange->timing.queue = start - exchange->queued_at;
    if (exchange->service->cancelled)
        problem_set(&exchange->problem, 503, "cancelled", "the service stopped; send it again");
    else if (exchange->gzip_in)
        gzip_inflate(&exchange->request.body, &exchange->problem);
    exchange->timing.parse = timing_now() - start;
    if (!exchange->problem.status)
        exchange->route->compute(exchange);
    start = timing_now();
    exchange->gzip_out = exchange->gzip_out && exchange->answer.size >= LEAST_GZIP &&
                         gzip_deflate(&exchange->answer);
    exchange->timing.write += timing_now() - start;
    exchange->computed = true;
    MHD_resume_connection(exchange->connection);
}

static bool submit(Exchange *exchange) {
    if (exchange->request.body.failed)
        return problem_no_memory(&exchange->problem);
    size_t size = exchange->received * (exchange->gzip_in ? GZIP_RATIO : 1);
    exchange->job = (Job){compute, suspend, .small = size <= SMALL_BODY};
    exchange->gzip_out = gzip_accepted(header(exchange, "Accept-Encoding"));
    exchange->queued_at = timing_now();
    return pool_submit(exchange->service->pool, &exchange->job) ||
           problem_set(&exchange->problem, 503, "busy", "the queue is full; try again shortly");
}

/* No answer can be sent in the middle of a body, so a refused one is read to its end and dropped;
 * but not without bound. */
static enum MHD_Result receive(Exchange *exchange, const char *bytes, size_t size) {
    exchange->received += size;
    if (exchange->received > MOST_BODY_BYTES) {
        request_too_large(&exchange->problem);
        buffer_free(&exchange->request.body);
    }
    if (!exchange->problem.status && exchange->route->compute)
        buffer_add(&exchange->request.body, bytes, size);
    return exchange->received <= 2 * (size_t)MOST_BODY_BYTES ? MHD_YES : MHD_NO;
}

static enum MHD_Result begin(Exchange *exchange, const char *method, const char *path) {
    exchange->service->open_exchanges++;
    routes_begin(exchange, method, path);
    if (!exchange->problem.status)
        read_headers(exchange);
    /* An answer before the body closes the connection, and a client that is sending may miss it. */
    int status = exchange->problem.status;
    bool now = status == MHD_HTTP_CONTENT_TOO_LARGE || (status && header(exchange, "Expect"));
    return now ? respond(exchange) : MHD_YES;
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
        exchange->service = service;
        exchange->connection = connection;
        return begin(exchange, method, path);
    }
    if (*size) {
        size_t taken = *size;
        *size = 0;
        return receive(exchange, bytes, taken);
    }
    bool due = !exchange->problem.status && exchange->route->compute && !exchange->computed;
    return due && submit(exchange) ? MHD_YES : respond(exchange);
}

static void finish(void *self, struct MHD_Connection *connection, void **state,
                   enum MHD_RequestTerminationCode reason) {
    (void)connection;
    (void)reason;
    Service *service = self;
    Exchange *exchange = *state;
    if (!exchange)
        return;
    buffer_free(&exchange->request.body);
    buffer_free(&exchange->answer);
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
