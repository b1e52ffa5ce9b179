/* What a piece of work may use: memory, threads and the word to stop. */
#ifndef VT_WORK_H
#define VT_WORK_H

#include "core/arena.h"
#include "core/vorotree.h"

typedef struct VtWork {
    VtArena *arena; /* this thread's scratch memory */
    const VtOptions *options;
    struct VtProgress *progress; /* may be NULL */
} VtWork;

/* Asks the monitor whether to stop. Call it about once a millisecond or round, not per cell. */
bool vt_work_cancelled(const VtWork *work);

/* Calls task(data, i) for each i below `count`, on the runner's threads if there is one. The tasks
 * must not use work->arena. */
void vt_work_spread(const VtWork *work, int32_t count, void (*task)(void *data, int32_t index),
                    void *data);

#endif
