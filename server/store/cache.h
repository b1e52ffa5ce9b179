/* The most recently used revisions, up to a number of bytes. Its user does the locking. */
#ifndef SERVER_STORE_CACHE_H
#define SERVER_STORE_CACHE_H

#include "server/store/store.h"

enum { CACHE_SLOTS = 1024 }; /* few enough to search one by one */

typedef struct Cache {
    size_t room; /* bytes that are still free */
    int count;
    struct CacheSlot {
        Head key; /* a revision never changes, so nothing here goes stale */
        Revision *revision;
        size_t bytes;
    } slots[CACHE_SLOTS]; /* the latest last */
} Cache;

/* Held for the caller; or NULL. */
Revision *cache_get(Cache *cache, Head key);

void cache_put(Cache *cache, Head key, Revision *revision);

void cache_clear(Cache *cache);

#endif
