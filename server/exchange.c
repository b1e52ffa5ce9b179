#include "server/exchange.h"

#include "api/limits.h"
#include "server/etag.h"

#include <stdio.h>
#include <stdlib.h>
#include <strings.h>

static const char *header(const Exchange *exchange, const char *name) {
    return MHD_lookup_connection_value(exchange->connection, MHD_HEADER_KIND, name);
}

/* The weight that a header such as Accept gives to `name`; `otherwise` if it does not list it. */
static double weight_of(const char *list, const char *name, double otherwise) {
    for (const char *at = list; at && *(at += strspn(at, ", \t")); at += strcspn(at, ",")) {
        const char *weight = memmem(at, strcspn(at, ","), "q=", 2);
        if (strcspn(at, ",; \t") == strlen(name) && !strncasecmp(at, name, strlen(name)))
            return weight ? strtod(weight + 2, NULL) : 1;
    }
    return otherwise;
}

static Format accepted_format(const char *accept) {
    Format best = FORMAT_JSON;
    for (Format format = 0; format < FORMATS; format++)
        if (weight_of(accept, MEDIA_TYPES[format], 0) > weight_of(accept, MEDIA_TYPES[best], 0))
            best = format;
    return best;
}

static enum MHD_Result add_setting(void *self, enum MHD_ValueKind kind, const char *name,
                                   const char *value) {
    (void)kind;
    Call *call = self;
    if (call->settings.count == MOST_SETTINGS) {
        problem_set(&call->problem, 422, "invalid_option", "give each option only once");
        problem_at_option(&call->problem, name);
        return MHD_NO;
    }
    if (*name || value)
        call->query[call->settings.count++] = (Setting){name, value ? value : ""};
    return MHD_YES;
}

bool exchange_read_head(Exchange *exchange, const char *method, const char *path) {
    Call *call = &exchange->call;
    if (!routes_match(call, method, path, exchange->allow))
        return false;
    Format format = accepted_format(header(exchange, "Accept"));
    bool pictures = call->route->scopes & SCOPE_VIEW && !(call->route->scopes & SCOPE_TRANSITION);
    if (format != FORMAT_JSON && pictures) /* first, so that the query overrules it */
        add_setting(call, MHD_GET_ARGUMENT_KIND, "format", FORMAT_NAMES[format]);
    if (call->route->kind != ROUTE_INSTANT)
        MHD_get_connection_values(exchange->connection, MHD_GET_ARGUMENT_KIND, add_setting, call);
    if (call->problem.status || !routes_read_query(call))
        return false;

    const char *length = header(exchange, "Content-Length"), *prefer = header(exchange, "Prefer");
    const char *coding = header(exchange, "Content-Encoding");
    const char *last_event = header(exchange, "Last-Event-ID");
    bool writes = call->route->kind == ROUTE_WRITE;
    call->if_match = header(exchange, "If-Match");
    call->if_none_match = header(exchange, "If-None-Match");
    exchange->last_event = last_event ? strtoll(last_event, NULL, 10) : call->options.revision;
    /* What is not stored could not be fetched later, so it is answered at once. */
    exchange->async = writes && prefer && strcasestr(prefer, "respond-async") &&
                      call->options.store && !call->options.preview;
    const char *codings = header(exchange, "Accept-Encoding");
    exchange->gzip_out = weight_of(codings, "gzip", weight_of(codings, "*", 0)) > 0;
    exchange->gzip_in = coding && (!strcasecmp(coding, "gzip") || !strcasecmp(coding, "x-gzip"));
    if (length && strtoull(length, NULL, 10) > MOST_BODY_BYTES)
        return limits_too_large(&call->problem);
    if (coding && !exchange->gzip_in && strcasecmp(coding, "identity") != 0)
        return problem_set(&call->problem, 415, "unsupported_encoding",
                           "Content-Encoding may be gzip, not %.40s", coding);
    return !writes || call->id[0] || make_id(call->id, &call->problem);
}

static void add_success_headers(const Exchange *exchange, struct MHD_Response *response) {
    const Call *call = &exchange->call;
    char etag[ETAG_BYTES];
    etag_print(call->head, call->format, etag);
    if (call->head.revision && !exchange->stream)
        MHD_add_response_header(response, "ETag", etag);
    if (call->location[0])
        MHD_add_response_header(response, "Location", call->location);
    if (call->format == FORMAT_SVG)
        MHD_add_response_header(response, "Content-Security-Policy", "default-src 'none'");
    if (exchange->async)
        MHD_add_response_header(response, "Preference-Applied", "respond-async");
    if (exchange->stream)
        MHD_add_response_header(response, "X-Accel-Buffering", "no");
    if (exchange->computed && exchange->gzip_out)
        MHD_add_response_header(response, "Content-Encoding", "gzip");
}

static void add_headers(const Exchange *exchange, int status, struct MHD_Response *response) {
    const Call *call = &exchange->call;
    if (status != MHD_HTTP_NO_CONTENT && status != MHD_HTTP_NOT_MODIFIED)
        MHD_add_response_header(response, "Content-Type",
                                call->problem.status ? "application/problem+json"
                                : exchange->stream   ? "text/event-stream"
                                                     : MEDIA_TYPES[call->format]);
    MHD_add_response_header(response, "X-Content-Type-Options", "nosniff");
    MHD_add_response_header(response, "Cache-Control", "no-cache");
    if (!call->problem.status)
        add_success_headers(exchange, response);
    if (status == MHD_HTTP_METHOD_NOT_ALLOWED)
        MHD_add_response_header(response, "Allow", exchange->allow);
    if (status == MHD_HTTP_SERVICE_UNAVAILABLE)
        MHD_add_response_header(response, "Retry-After", "1");
    if (call->service->stopping)
        MHD_add_response_header(response, "Connection", "close");
    if (!exchange->computed)
        return;
    MHD_add_response_header(response, "Vary", "Accept, Accept-Encoding");
    char text[160];
    const Timing *t = &call->timing;
    snprintf(text, sizeof text, "parse;dur=%.3f, queue;dur=%.3f, solve;dur=%.3f, write;dur=%.3f",
             t->parse, t->queue, t->solve, t->write);
    MHD_add_response_header(response, "Server-Timing", text);
}

static struct MHD_Response *make_response(Exchange *exchange) {
    enum { EVENT_BYTES = 512 };
    Call *call = &exchange->call;
    Buffer *answer = &call->answer;
    if (answer->failed && !call->problem.status)
        problem_no_memory(&call->problem);
    if (call->problem.status) {
        buffer_free(answer);
        problem_write_json(&call->problem, answer);
    } else if (exchange->stream) {
        events_start(exchange->stream, call->head.revision, exchange->last_event);
        return MHD_create_response_from_callback(MHD_SIZE_UNKNOWN, EVENT_BYTES, events_read,
                                                 exchange->stream, NULL);
    }
    struct MHD_Response *response =
        answer->failed
            ? NULL
            : MHD_create_response_from_buffer(answer->size, answer->bytes, MHD_RESPMEM_MUST_FREE);
    if (response)
        *answer = (Buffer){0};
    return response;
}

enum MHD_Result exchange_respond(Exchange *exchange) {
    struct MHD_Response *response = make_response(exchange);
    if (!response)
        return MHD_NO;
    const Call *call = &exchange->call;
    int status = call->problem.status ? call->problem.status : call->status;
    add_headers(exchange, status, response);
    enum MHD_Result result = MHD_queue_response(exchange->connection, status, response);
    MHD_destroy_response(response);
    return result;
}
