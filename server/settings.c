#include "server/settings.h"

#include "server/flags.h"

#include <stdio.h>
#include <stdlib.h>

enum { LISTEN, STORE, WORKERS, QUEUE, EXPIRE, KEEP, CACHE, DEADLINE, DRAIN, FLAG_COUNT };

static const struct {
    const char *name, *variable, *fallback, *help;
} FLAGS[FLAG_COUNT] = {
    [LISTEN] = {"listen", "VOROTREE_LISTEN", "127.0.0.1:8080",
                "HOST:PORT; port 0 takes a free one"},
    [WORKERS] = {"workers", "VOROTREE_WORKERS", "0",
                 "threads that compute; 0 is one per processor"},
    [QUEUE] = {"queue", "VOROTREE_QUEUE", "256", "requests that may wait for a worker"},
    [STORE] = {"store", "VOROTREE_STORE", "",
               "a SQLite file, or memory; else in the data directory"},
    [EXPIRE] = {"expire", "VOROTREE_EXPIRE", "7d", "how long a POSTed layout may go unused"},
    [KEEP] = {"keep-revisions", "VOROTREE_KEEP_REVISIONS", "50", "per layout"},
    [CACHE] = {"cache", "VOROTREE_CACHE", "256", "MiB of recent revisions to hold in memory"},
    [DEADLINE] = {"deadline", "VOROTREE_DEADLINE", "10m", "how long a request or job may compute"},
    [DRAIN] = {"drain", "VOROTREE_DRAIN", "8s", "how long open requests get after SIGTERM"},
};

void settings_print_help(void) {
    for (int i = 0; i < FLAG_COUNT; i++)
        printf("  --%-15s %s (%s%s%s)\n", FLAGS[i].name, FLAGS[i].help, FLAGS[i].fallback,
               *FLAGS[i].fallback ? "; " : "", FLAGS[i].variable);
}

static bool is_named(const char *dashed, const char *name) {
    while (*dashed && (*dashed == '-' ? '_' : *dashed) == *name) {
        dashed++;
        name++;
    }
    return !*dashed && !*name;
}

bool settings_read(char **words, ServeSettings *settings) {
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
        while (i < FLAG_COUNT && !is_named(FLAGS[i].name, flag.name))
            i++;
        if (i == FLAG_COUNT)
            return complain("serve has no flag \"%s\"; see vorotree --help", flag.name);
        given[i] = flag;
    }
    settings->listen = given[LISTEN].value;
    const char *colon = strrchr(settings->listen, ':');
    if (!colon || colon == settings->listen)
        return complain("%s must be HOST:PORT, not \"%s\"", given[LISTEN].name, settings->listen);
    if (strstr(given[STORE].value, "://"))
        return complain("%s must be the path of a SQLite file, or memory", given[STORE].name);
    double expire = 0;
    int keep = 0, cache = 0;
    bool good = flags_count((Setting){"the port", colon + 1}, 0, UINT16_MAX, &(int){0}) &&
                flags_workers(given[WORKERS], &settings->workers) &&
                flags_count(given[QUEUE], 1, 100000, &settings->queue) &&
                flags_count(given[KEEP], 1, 1000000, &keep) &&
                flags_count(given[CACHE], 0, 1 << 20, &cache) &&
                flags_duration(given[EXPIRE], &expire) &&
                flags_duration(given[DEADLINE], &settings->deadline) &&
                flags_duration(given[DRAIN], &settings->drain);
    settings->store =
        (StoreSettings){given[STORE].value, (int64_t)expire, keep, (size_t)cache << 20};
    return good && ((expire >= 1 && settings->deadline >= 1) ||
                    complain("expire and deadline must be more than 0"));
}
