#include "server/routes.h"

/* The assembler embeds the file, so the program needs nothing beside it. */
__asm__(".pushsection .rodata\n"
        "OPENAPI: .incbin \"api/openapi.json\"\n"
        ".byte 0\n"
        ".popsection");
extern const char OPENAPI[] __attribute__((visibility("hidden")));

static void get_health(Exchange *exchange) {
    buffer_add_text(&exchange->answer, "{\"status\":\"ok\"}\n");
}

static void get_openapi(Exchange *exchange) {
    buffer_add_text(&exchange->answer, OPENAPI);
}

static enum MHD_Result add_setting(void *self, enum MHD_ValueKind kind, const char *name,
                                   const char *value) {
    (void)kind;
    Exchange *exchange = self;
    if (!strcmp(name, "store") || (!*name && !value))
        return MHD_YES;
    if (!options_find(name, &exchange->problem))
        return MHD_NO;
    if (exchange->request.setting_count == MOST_SETTINGS) {
        problem_set(&exchange->problem, 422, "invalid_option", "give each option only once");
        problem_at_option(&exchange->problem, name);
        return MHD_NO;
    }
    exchange->settings[exchange->request.setting_count++] = (Setting){name, value ? value : ""};
    return MHD_YES;
}

static void begin_layout(Exchange *exchange) {
    struct MHD_Connection *connection = exchange->connection;
    exchange->request.settings = exchange->settings;
    MHD_get_connection_values(connection, MHD_GET_ARGUMENT_KIND, add_setting, exchange);
    const char *store = MHD_lookup_connection_value(connection, MHD_GET_ARGUMENT_KIND, "store");
    if (!exchange->problem.status && (!store || strcmp(store, "false") != 0)) {
        problem_set(&exchange->problem, 422, "invalid_option",
                    "this service keeps no layouts; put store=false in the query");
        problem_at_option(&exchange->problem, "store");
    }
}

static bool may_go_on(void *self, double progress) {
    (void)progress;
    const Service *service = self;
    return !service->cancelled;
}

static void compute_layout(Exchange *exchange) {
    exchange->request.runner = pool_runner(exchange->service->pool);
    exchange->request.monitor = (VtMonitor){may_go_on, exchange->service};
    request_answer(&exchange->request, &exchange->answer, &exchange->timing, &exchange->problem);
}

static const Route ROUTES[] = {
    {"/v1/layouts", "POST", begin_layout, compute_layout},
    {"/healthz", "GET, HEAD", get_health, NULL},
    {"/openapi.json", "GET, HEAD", get_openapi, NULL},
};

static bool allows(const Route *route, const char *method) {
    for (const char *at = route->methods; *at; at += strspn(at, ", ")) {
        size_t length = strcspn(at, ",");
        if (length == strlen(method) && !memcmp(at, method, length))
            return true;
        at += length;
    }
    return false;
}

void routes_begin(Exchange *exchange, const char *method, const char *path) {
    for (size_t i = 0; i < sizeof ROUTES / sizeof *ROUTES; i++)
        if (!strcmp(ROUTES[i].path, path))
            exchange->route = &ROUTES[i];
    if (!exchange->route)
        problem_set(&exchange->problem, 404, "not_found",
                    "there is nothing at %.200s; /openapi.json lists the routes", path);
    else if (!allows(exchange->route, method))
        problem_set(&exchange->problem, 405, "method_not_allowed", "%s takes only %s", path,
                    exchange->route->methods);
    else
        exchange->route->begin(exchange);
}
