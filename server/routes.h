/* What the service does for each path. */
#ifndef SERVER_ROUTES_H
#define SERVER_ROUTES_H

#include "server/exchange.h"

/* Each step fills in the exchange's answer or its problem. */
typedef struct Route {
    const char *path;
    const char *methods; /* as the Allow header has them */
    /* On the HTTP thread, before the body is read. */
    void (*begin)(Exchange *exchange);
    /* On a worker, with the body; NULL if `begin` does all. */
    void (*compute)(Exchange *exchange);
} Route;

/* Sets the exchange's route and begins it, or sets a 404 or 405. */
void routes_begin(Exchange *exchange, const char *method, const char *path);

#endif
