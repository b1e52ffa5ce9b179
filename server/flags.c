#include "server/flags.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <uv.h>

enum { MOST_WORKERS = 256 };

bool complain(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    fputs("vorotree: ", stderr);
    vfprintf(stderr, format, arguments);
    fputc('\n', stderr);
    va_end(arguments);
    return false;
}

static bool is_switch_value(const char *word) {
    return !strcmp(word, "true") || !strcmp(word, "false") || !strcmp(word, "on") ||
           !strcmp(word, "off");
}

bool flags_next(char ***words, Setting *flag) {
    char *word = *(*words)++, *equals = strchr(word, '=');
    bool output = !strcmp(word, "-o");
    if (!output && strncmp(word, "--", 2) != 0)
        return complain("unexpected \"%s\"; see vorotree --help", word);
    bool bare = options_is_switch(word + 2) && !(**words && is_switch_value(**words));
    if (!equals && !bare && !**words)
        return complain("%s needs a value", word);
    if (equals)
        *equals = 0;
    for (char *dash = strchr(word + 2, '-'); dash; dash = strchr(dash, '-'))
        *dash = '_';
    *flag = (Setting){output ? "output" : word + 2, equals ? equals + 1
                                                    : bare ? "true"
                                                           : *(*words)++};
    return true;
}

bool flags_count(Setting flag, int least, int most, int *count) {
    char *end = NULL;
    long number = strtol(flag.value, &end, 10);
    if (*end || end == flag.value || number < least || number > most)
        return complain("%s must be a whole number from %d to %d, not \"%s\"", flag.name, least,
                        most, flag.value);
    *count = (int)number;
    return true;
}

bool flags_duration(Setting flag, double *milliseconds) {
    static const char UNITS[] = "smhd";
    static const double SECONDS[] = {1, 60, 3600, 86400, 1}; /* the last is for no unit */
    const double most = 100 * 365 * SECONDS[3];
    char *end = NULL;
    double number = strtod(flag.value, &end);
    const char *unit = strchr(UNITS, *end);
    double seconds = unit ? number * SECONDS[unit - UNITS] : -1;
    *milliseconds = 1000 * seconds;
    return (end != flag.value && strlen(end) <= 1 && seconds >= 0 && seconds <= most) ||
           complain("%s must be a time such as 90s, 10m, 12h or 7d, not \"%s\"", flag.name,
                    flag.value);
}

bool flags_workers(Setting flag, int *workers) {
    if (!flags_count(flag, 0, MOST_WORKERS, workers))
        return false;
    if (!*workers)
        *workers = (int)uv_available_parallelism();
    return true;
}
