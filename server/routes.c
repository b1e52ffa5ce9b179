#include "server/routes.h"

#include "server/jobs.h"
#include "server/layouts.h"

#include <stdio.h>

/* The assembler embeds the file, so the program needs nothing beside it. */
__asm__(".pushsection .rodata\n"
        "OPENAPI: .incbin \"api/openapi.json\"\n"
        ".byte 0\n"
        ".popsection");
extern const char OPENAPI[] __attribute__((visibility("hidden")));

static bool get_health(Call *call) {
    buffer_add_text(&call->answer, "{\"status\":\"ok\"}\n");
    return true;
}

static bool get_openapi(Call *call) {
    buffer_add_text(&call->answer, OPENAPI);
    return true;
}

static bool get_head(Call *call) {
    return layouts_find(call, call->id, &call->head);
}

static const Route ROUTES[] = {
    {"GET", "/v1/layouts", ROUTE_PLAIN, SCOPE_LIST, layouts_list},
    {"POST", "/v1/layouts", ROUTE_WRITE, SCOPE_LAYOUT | SCOPE_VIEW | SCOPE_POST, layouts_post},
    {"GET", "/v1/layouts/*", ROUTE_PLAIN, SCOPE_VIEW | SCOPE_REVISION, layouts_get},
    {"PUT", "/v1/layouts/*", ROUTE_WRITE, SCOPE_LAYOUT | SCOPE_VIEW | SCOPE_PUT, layouts_put},
    {"PATCH", "/v1/layouts/*", ROUTE_WRITE, SCOPE_VIEW | SCOPE_PATCH, layouts_patch},
    {"DELETE", "/v1/layouts/*", ROUTE_DELETE, 0, layouts_delete},
    {"GET", "/v1/layouts/*/revisions", ROUTE_PLAIN, 0, layouts_revisions},
    {"GET", "/v1/layouts/*/transition", ROUTE_PLAIN, SCOPE_VIEW | SCOPE_TRANSITION,
     layouts_transition},
    {"GET", "/v1/layouts/*/events", ROUTE_EVENTS, SCOPE_REVISION, get_head},
    {"GET", "/v1/jobs/*", ROUTE_PLAIN, 0, jobs_get},
    {"DELETE", "/v1/jobs/*", ROUTE_PLAIN, 0, jobs_cancel},
    {"GET", "/healthz", ROUTE_INSTANT, 0, get_health},
    {"GET", "/openapi.json", ROUTE_INSTANT, 0, get_openapi},
    {0},
};

/* The id's length if the path fits, with 0 for a route without one; else -1. */
static int fit(const Route *route, const char *path) {
    size_t before = strcspn(route->path, "*");
    if (!route->path[before] || strncmp(route->path, path, before) != 0)
        return strcmp(route->path, path) ? -1 : 0;
    size_t length = strcspn(path + before, "/");
    return length && !strcmp(route->path + before + 1, path + before + length) ? (int)length : -1;
}

/* Such ids stand in a URL, a header or JSON as they are. */
static bool take_id(Call *call, const char *id, int length) {
    static const char PLAIN[] =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-_.~:@";
    if (length >= ID_BYTES || strspn(id, PLAIN) < (size_t)length || (length && *id == '.'))
        return problem_set(&call->problem, 422, "invalid_id",
                           "an id is up to %d ASCII letters, digits and -_.~:@, with no dot first",
                           ID_BYTES - 1);
    memcpy(call->id, id, length);
    return true;
}

bool routes_match(Call *call, const char *method, const char *path, char allow[ALLOW_BYTES]) {
    int used = 0;
    for (const Route *route = ROUTES; route->path; route++) {
        int length = fit(route, path);
        if (length < 0)
            continue;
        bool has_head = !strcmp(route->method, "GET") && route->kind != ROUTE_EVENTS;
        if (!strcmp(route->method, method) || (has_head && !strcmp(method, "HEAD"))) {
            call->route = route;
            return take_id(call, path + strcspn(route->path, "*"), length);
        }
        used += snprintf(allow + used, ALLOW_BYTES - used, "%s%s%s", used ? ", " : "",
                         route->method, has_head ? ", HEAD" : "");
    }
    if (used)
        return problem_set(&call->problem, 405, "method_not_allowed", "%.200s takes only %s", path,
                           allow);
    return problem_set(&call->problem, 404, "not_found",
                       "there is nothing at %.200s; /openapi.json lists the routes", path);
}

const Route *routes_find_write(const char *method) {
    for (const Route *route = ROUTES; route->path; route++)
        if (route->kind == ROUTE_WRITE && !strcmp(route->method, method))
            return route;
    return NULL;
}

bool routes_read_query(Call *call) {
    call->settings.items = call->query;
    call->settings.scopes = call->route->scopes;
    call->options = options_default();
    return options_read_settings(&call->options, call->settings, &call->problem);
}
