/* Server-sent events. Revisions are numbered without gaps, so a stream is just two counters. */
#ifndef SERVER_EVENTS_H
#define SERVER_EVENTS_H

#include "server/store/store.h"

#include <microhttpd.h>

typedef struct Events Events;
typedef struct Stream Stream;

/* NULL without memory. */
Events *events_create(void);
void events_free(Events *events);

/* Begins to note a layout's changes. Open it before reading the layout's head, so that no change
 * falls between the two. NULL without memory. */
Stream *events_open(Events *events, const char *id, struct MHD_Connection *connection);

/* `seen` is the last revision that the client has, or 0 if it wants only what is to come. */
void events_start(Stream *stream, int64_t latest, int64_t seen);

/* The content reader of a stream's response. */
ssize_t events_read(void *self, uint64_t position, char *bytes, size_t room);

/* Accepts NULL. */
void events_close(Stream *stream);

void events_publish(Events *events, const char *id, int64_t revision);

/* Ends the streams of a layout; with NULL, all that are or will be. */
void events_end(Events *events, const char *id);

/* Sends a comment on every stream. That keeps proxies from closing it, and is the only way to
 * notice that a suspended connection's client has left. */
void events_ping(Events *events);

#endif
