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

bool flags_next(char ***words, Setting *flag) {
    char *word = *(*words)++, *equals = strchr(word, '=');
    bool output = !strcmp(word, "-o");
    if (!output && strncmp(word, "--", 2) != 0)
        return complain("unexpected \"%s\"; see vorotree --help", word);
    if (!equals && !**words)
        return complain("%s needs a value", word);
    if (equals)
        *equals = 0;
    for (char *dash = strchr(word + 2, '-'); dash; dash = strchr(dash, '-'))
        *dash = '_';
    *flag = (Setting){output ? "output" : word + 2, equals ? equals + 1 : *(*words)++};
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

bool flags_workers(Setting flag, int *workers) {
    if (!flags_count(flag, 0, MOST_WORKERS, workers))
        return false;
    if (!*workers)
        *workers = (int)uv_available_parallelism();
    return true;
}
