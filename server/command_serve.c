#include "server/commands.h"
#include "server/flags.h"
#include "server/http.h"

#include <errno.h>
#include <netdb.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>
#include <uv.h>

enum { LISTEN, WORKERS, QUEUE, DRAIN, FLAG_COUNT };

static const struct {
    const char *name, *variable, *fallback, *help;
} FLAGS[FLAG_COUNT] = {
    [LISTEN] = {"listen", "VOROTREE_LISTEN", "127.0.0.1:8080",
                "HOST:PORT; port 0 takes a free one"},
    [WORKERS] = {"workers", "VOROTREE_WORKERS", "0",
                 "threads that compute; 0 is one per processor"},
    [QUEUE] = {"queue", "VOROTREE_QUEUE", "256", "requests that may wait for a worker"},
    [DRAIN] = {"drain", "VOROTREE_DRAIN", "8", "seconds that open requests get after SIGTERM"},
};

enum {
    POLL_MILLISECONDS = 10,
    LAST_WORDS_MILLISECONDS = 1000, /* for the 503s of cancelled requests to go out */
};

typedef struct Settings {
    const char *listen;
    int workers, queue, drain;
} Settings;

void command_serve_help(void) {
    for (int i = 0; i < FLAG_COUNT; i++)
        printf("  --%-10s %s (%s; %s)\n", FLAGS[i].name, FLAGS[i].help, FLAGS[i].fallback,
               FLAGS[i].variable);
}

static bool read_settings(char **words, Settings *settings) {
    Setting given[FLAG_COUNT];
    for (int i = 0; i < FLAG_COUNT; i++) {
        const char *value = getenv(FLAGS[i].variable);
        given[i] = (Setting){FLAGS[i].variable, value && *value ? value : FLAGS[i].fallback};
    }
    while (*words) {
        Setting flag;
        if (!flags_next(&words, &flag))
            return false;
        int i = 0;
        while (i < FLAG_COUNT && strcmp(FLAGS[i].name, flag.name) != 0)
            i++;
        if (i == FLAG_COUNT)
            return complain("serve has no flag \"%s\"; see vorotree --help", flag.name);
        given[i] = flag;
    }
    settings->listen = given[LISTEN].value;
    const char *colon = strrchr(settings->listen, ':');
    if (!colon || colon == settings->listen)
        return complain("%s must be HOST:PORT, not \"%s\"", given[LISTEN].name, settings->listen);
    return flags_count((Setting){"the port", colon + 1}, 0, UINT16_MAX, &(int){0}) &&
           flags_workers(given[WORKERS], &settings->workers) &&
           flags_count(given[QUEUE], 1, 100000, &settings->queue) &&
           flags_count(given[DRAIN], 0, 86400, &settings->drain);
}

/* A listening socket, or -1 and a complaint. An IPv6 host stands in brackets. */
static int open_listener(const char *address) {
    char host[NI_MAXHOST];
    const char *colon = strrchr(address, ':');
    int brackets = address[0] == '[' && colon[-1] == ']';
    snprintf(host, sizeof host, "%.*s", (int)(colon - address) - 2 * brackets, address + brackets);
    struct addrinfo *found = NULL;
    int failure =
        getaddrinfo(host, colon + 1, &(struct addrinfo){.ai_socktype = SOCK_STREAM}, &found);
    if (failure) {
        complain("cannot listen on %s: %s", address, gai_strerror(failure));
        return -1;
    }
    int listener = socket(found->ai_family, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
    if (listener < 0 || setsockopt(listener, SOL_SOCKET, SO_REUSEADDR, &(int){1}, sizeof(int)) ||
        bind(listener, found->ai_addr, found->ai_addrlen) || listen(listener, SOMAXCONN)) {
        complain("cannot listen on %s: %s", address, strerror(errno));
        if (listener >= 0)
            close(listener);
        listener = -1;
    }
    freeaddrinfo(found);
    return listener;
}

static void announce(const char *address, int listener) {
    struct sockaddr_storage bound;
    socklen_t size = sizeof bound;
    char port[NI_MAXSERV] = "";
    if (!getsockname(listener, (struct sockaddr *)&bound, &size))
        getnameinfo((struct sockaddr *)&bound, size, NULL, 0, port, sizeof port, NI_NUMERICSERV);
    fprintf(stderr, "vorotree: listening on http://%.*s:%s\n",
            (int)(strrchr(address, ':') - address), address, port);
}

static void on_signal(uv_signal_t *handle, int number) {
    (void)number;
    uv_stop(handle->loop);
}

static void await_exchanges(const Service *service, double milliseconds) {
    double end = timing_now() + milliseconds;
    while (service->open_exchanges && timing_now() < end)
        uv_sleep(POLL_MILLISECONDS);
}

static void serve_until_signal(Service *service, struct MHD_Daemon *daemon, int listener,
                               const Settings *settings) {
    static const int NUMBERS[] = {SIGTERM, SIGINT};
    uv_loop_t *loop = uv_default_loop();
    uv_signal_t signals[2];
    for (int i = 0; i < 2; i++) {
        uv_signal_init(loop, &signals[i]);
        uv_signal_start(&signals[i], on_signal, NUMBERS[i]);
    }
    announce(settings->listen, listener);
    uv_run(loop, UV_RUN_DEFAULT);
    for (int i = 0; i < 2; i++) /* a second signal ends the process at once */
        uv_close((uv_handle_t *)&signals[i], NULL);
    uv_run(loop, UV_RUN_DEFAULT);
    uv_loop_close(loop);

    service->stopping = true;
    MHD_quiesce_daemon(daemon);
    shutdown(listener, SHUT_RDWR); /* refuses new clients; it may be closed only after the stop */
    await_exchanges(service, settings->drain * 1e3);
    service->cancelled = true;
    pool_close(service->pool);
    await_exchanges(service, LAST_WORDS_MILLISECONDS);
}

int command_serve(char **words) {
    Settings settings = {0};
    if (!read_settings(words, &settings))
        return EXIT_BAD_USAGE;
    int listener = open_listener(settings.listen);
    if (listener < 0)
        return EXIT_FAILURE;
    signal(SIGPIPE, SIG_IGN);
    Service service = {.pool = pool_start(settings.workers, settings.queue)};
    struct MHD_Daemon *daemon = service.pool ? http_start(&service, listener) : NULL;
    if (!daemon) {
        complain("cannot start the threads of the service");
        return EXIT_FAILURE;
    }
    serve_until_signal(&service, daemon, listener, &settings);
    MHD_stop_daemon(daemon);
    close(listener);
    pool_free(service.pool);
    return EXIT_SUCCESS;
}
