/* The settings of `vorotree serve`, from its flags and the environment. */
#ifndef SERVER_SETTINGS_H
#define SERVER_SETTINGS_H

#include "server/store/store.h"

typedef struct ServeSettings {
    const char *listen;
    int workers, queue;
    double drain, deadline; /* milliseconds */
    StoreSettings store;
} ServeSettings;

/* Complains and returns false if one is wrong. */
bool settings_read(char **words, ServeSettings *settings);

void settings_print_help(void);

#endif
