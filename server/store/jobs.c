#include "server/store/sqlite.h"

#include <stdio.h>

bool store_add_job(Store *store, const JobRecord *job, Problem *problem) {
    Transaction t = transaction_begin(store, true, problem);
    transaction_run(&t, "INSERT INTO jobs (id, layout, state, head, body) VALUES (?, ?, ?, ?, ?)",
                    "ttibb", job->id, job->layout, (int64_t)JOB_OPEN, &job->head, &job->body);
    return transaction_end(&t);
}

bool store_read_job(Store *store, JobRecord *job, bool whole, Problem *problem) {
    Transaction t = transaction_begin(store, false, problem);
    if (transaction_run(&t, "SELECT layout, state, revision FROM jobs WHERE id = ?", "t",
                        job->id)) {
        snprintf(job->layout, sizeof job->layout, "%s", row_text(&t, 0));
        job->state = (JobState)row_number(&t, 1);
        job->revision = row_number(&t, 2);
    } else if (!t.failed) {
        t.failed = !problem_set(problem, 404, "unknown_job", "there is no job \"%s\"", job->id);
    }
    if ((whole || job->state != JOB_OPEN) &&
        transaction_run(&t, "SELECT head, body FROM jobs WHERE id = ?", "t", job->id)) {
        row_bytes(&t, 0, &job->head);
        row_bytes(&t, 1, &job->body);
    }
    return transaction_end(&t);
}

bool transaction_end_job(Transaction *t, const char *id, JobState state, int64_t revision,
                         const Buffer *error) {
    transaction_run(t,
                    "UPDATE jobs SET state = ?, revision = ?, ended = ?, head = NULL, body = ?"
                    " WHERE id = ? AND ended IS NULL",
                    "iiibt", (int64_t)state, revision, t->now, error, id);
    return !t->failed && sqlite3_changes(t->store->connection);
}

bool store_end_job(Store *store, const char *id, JobState state, const Buffer *error,
                   Problem *problem) {
    Transaction t = transaction_begin(store, true, problem);
    transaction_end_job(&t, id, state, 0, error);
    return transaction_end(&t);
}

bool store_open_jobs(Store *store,
                     void (*visit)(void *self, const char *id, const char *layout, size_t bytes),
                     void *self, Problem *problem) {
    Transaction t = transaction_begin(store, false, problem);
    for (bool more = transaction_run(
             &t, "SELECT id, layout, length(body) FROM jobs WHERE ended IS NULL ORDER BY turn", "");
         more; more = transaction_next(&t))
        visit(self, row_text(&t, 0), row_text(&t, 1), row_number(&t, 2));
    return transaction_end(&t);
}
