/* Writes that a client does not wait for. A job is in the store from its 202 until it ends, and
 * ends in the transaction that stores its revision; so it takes effect exactly once. */
#ifndef SERVER_JOBS_H
#define SERVER_JOBS_H

#include "server/service.h"

typedef struct Jobs Jobs;

/* At most `most` jobs are open at once. NULL without memory. */
Jobs *jobs_create(int most);

/* After the pool has closed. */
void jobs_free(Jobs *jobs);

/* Queues the jobs that were open when the service last stopped. */
bool jobs_resume(Service *service, Problem *problem);

/* Stores the call as a job, and answers 202. */
Handler jobs_accept;

Handler jobs_get, jobs_cancel;

#endif
