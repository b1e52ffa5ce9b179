#include "server/commands.h"
#include "server/events.h"
#include "server/flags.h"
#include "server/http.h"
#include "server/jobs.h"
#include "server/settings.h"

#include <errno.h>
#include <netdb.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>
#include <uv.h>

enum {
    CHORE_MILLISECONDS = 15000, /* well within the idle time of common proxies */
    POLL_MILLISECONDS = 10,
    LAST_WORDS_MILLISECONDS = 1000, /* for the 503s of cancelled requests to go out */
};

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

static void do_chores(uv_timer_t *timer) {
    Service *service = timer->data;
    events_ping(service->events);
    store_sweep(service->store);
}

static void await_exchanges(const Service *service, double milliseconds) {
    double end = timing_now() + milliseconds;
    while (service->open_exchanges && timing_now() < end)
        uv_sleep(POLL_MILLISECONDS);
}

static void serve_until_signal(Service *service, struct MHD_Daemon *daemon, int listener,
                               const ServeSettings *settings) {
    static const int NUMBERS[] = {SIGTERM, SIGINT};
    uv_loop_t *loop = uv_default_loop();
    uv_signal_t signals[2];
    for (int i = 0; i < 2; i++) {
        uv_signal_init(loop, &signals[i]);
        uv_signal_start(&signals[i], on_signal, NUMBERS[i]);
    }
    uv_timer_t chores = {.data = service};
    uv_timer_init(loop, &chores);
    uv_timer_start(&chores, do_chores, CHORE_MILLISECONDS, CHORE_MILLISECONDS);
    announce(settings->listen, listener);
    uv_run(loop, UV_RUN_DEFAULT);
    uv_close((uv_handle_t *)&chores, NULL);
    for (int i = 0; i < 2; i++) /* a second signal ends the process at once */
        uv_close((uv_handle_t *)&signals[i], NULL);
    uv_run(loop, UV_RUN_DEFAULT);
    uv_loop_close(loop);

    service->stopping = true;
    events_end(service->events, NULL);
    MHD_quiesce_daemon(daemon);
    shutdown(listener, SHUT_RDWR); /* refuses new clients; it may be closed only after the stop */
    await_exchanges(service, settings->drain);
    service->cancelled = true;
    pool_close(service->pool);
    await_exchanges(service, LAST_WORDS_MILLISECONDS);
}

static void serve(Service *service, int listener, const ServeSettings *settings) {
    Problem problem = {0};
    problem_no_memory(&problem);
    service->events = events_create();
    service->jobs = jobs_create(settings->queue);
    service->pool = pool_start(settings->workers, settings->queue);
    struct MHD_Daemon *daemon = NULL;
    if (service->events && service->jobs && service->pool && jobs_resume(service, &problem))
        daemon = http_start(service, listener);
    if (!daemon) { /* workers may be running, so nothing can be freed */
        complain("cannot start: %s", problem.detail);
        _exit(EXIT_FAILURE);
    }
    serve_until_signal(service, daemon, listener, settings);
    MHD_stop_daemon(daemon);
    pool_free(service->pool);
    jobs_free(service->jobs);
    events_free(service->events);
}

int command_serve(char **words) {
    ServeSettings settings = {0};
    if (!settings_read(words, &settings))
        return EXIT_BAD_USAGE;
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN); /* past a limit on file size, a write should fail as on a full disk */
    int listener = open_listener(settings.listen);
    if (listener < 0)
        return EXIT_FAILURE;
    Problem problem = {0};
    Service service = {.store = store_open(settings.store, &problem),
                       .deadline = settings.deadline};
    if (service.store) {
        serve(&service, listener, &settings);
        store_close(service.store);
    } else {
        complain("%s", problem.detail);
    }
    close(listener);
    return service.store ? EXIT_SUCCESS : EXIT_FAILURE;
}
