#include "server/events.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <uv.h>

enum { MOST_REPLAYED = 1000 }; /* a client further behind has no use for each step */

struct Events {
    uv_mutex_t lock; /* of the streams too */
    Stream *streams;
    bool ended;
};

struct Stream {
    Events *events;
    Stream *next, **link;
    struct MHD_Connection *connection;
    char id[ID_BYTES];
    int64_t sent, latest;
    bool suspended, ping, ended;
    char text[ID_BYTES + 120]; /* the event at hand, of which `at` bytes have gone */
    size_t at;
};

Events *events_create(void) {
    Events *events = calloc(1, sizeof *events);
    if (events && !uv_mutex_init(&events->lock))
        return events;
    free(events);
    return NULL;
}

void events_free(Events *events) {
    uv_mutex_destroy(&events->lock);
    free(events);
}

Stream *events_open(Events *events, const char *id, struct MHD_Connection *connection) {
    Stream *stream = malloc(sizeof *stream);
    if (!stream)
        return NULL;
    uv_mutex_lock(&events->lock);
    *stream = (Stream){events,     events->streams, &events->streams,
                       connection, .ping = true,    .ended = events->ended};
    snprintf(stream->id, sizeof stream->id, "%s", id);
    if (stream->next)
        stream->next->link = &stream->next;
    events->streams = stream;
    uv_mutex_unlock(&events->lock);
    return stream;
}

void events_start(Stream *stream, int64_t latest, int64_t seen) {
    uv_mutex_lock(&stream->events->lock);
    stream->latest = latest > stream->latest ? latest : stream->latest;
    /* A client that is ahead saw an earlier layout of this id, and must hear of the new one. */
    stream->sent = seen <= 0 ? latest : seen > latest ? latest - 1 : seen;
    if (stream->sent < latest - MOST_REPLAYED)
        stream->sent = latest - MOST_REPLAYED;
    uv_mutex_unlock(&stream->events->lock);
}

/* Ids need no escaping: see the check of a layout's id. */
static void compose(Stream *stream) {
    stream->at = 0;
    stream->text[0] = 0;
    if (stream->sent < stream->latest) {
        stream->sent++;
        snprintf(stream->text, sizeof stream->text,
                 "id: %" PRId64 "\nevent: revision\ndata: {\"id\":\"%s\",\"revision\":%" PRId64
                 "}\n\n",
                 stream->sent, stream->id, stream->sent);
    } else if (stream->ping) {
        snprintf(stream->text, sizeof stream->text, ":\n\n");
    }
    stream->ping = false;
}

ssize_t events_read(void *self, uint64_t position, char *bytes, size_t room) {
    (void)position;
    Stream *stream = self;
    uv_mutex_lock(&stream->events->lock);
    if (!stream->text[stream->at])
        compose(stream);
    size_t size = strnlen(stream->text + stream->at, room);
    memcpy(bytes, stream->text + stream->at, size);
    stream->at += size;
    bool ended = !size && stream->ended;
    stream->suspended = !size && !ended;
    if (stream->suspended)
        MHD_suspend_connection(stream->connection);
    uv_mutex_unlock(&stream->events->lock);
    return ended ? MHD_CONTENT_READER_END_OF_STREAM : (ssize_t)size;
}

void events_close(Stream *stream) {
    if (!stream)
        return;
    uv_mutex_lock(&stream->events->lock);
    *stream->link = stream->next;
    if (stream->next)
        stream->next->link = stream->link;
    uv_mutex_unlock(&stream->events->lock);
    free(stream);
}

/* Gives the streams of `id`, or all, a new revision; or their end; or else a ping. */
static void notify(Events *events, const char *id, int64_t revision, bool end) {
    uv_mutex_lock(&events->lock);
    events->ended |= end && !id;
    for (Stream *stream = events->streams; stream; stream = stream->next) {
        if (id && strcmp(id, stream->id) != 0)
            continue;
        stream->latest = revision > stream->latest ? revision : stream->latest;
        stream->ended |= end;
        stream->ping |= !revision && !end;
        if (stream->suspended)
            MHD_resume_connection(stream->connection);
        stream->suspended = false;
    }
    uv_mutex_unlock(&events->lock);
}

void events_publish(Events *events, const char *id, int64_t revision) {
    notify(events, id, revision, false);
}

void events_end(Events *events, const char *id) {
    notify(events, id, 0, true);
}

void events_ping(Events *events) {
    notify(events, NULL, 0, false);
}
