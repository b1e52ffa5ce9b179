/* The SQLite store's connection, and transactions on it. */
#ifndef SERVER_STORE_SQLITE_H
#define SERVER_STORE_SQLITE_H

#include "server/store/cache.h"

#include <sqlite3.h>
#include <uv.h>

struct Store {
    StoreSettings settings;
    uv_mutex_t lock; /* of all below */
    sqlite3 *connection;
    Cache cache;
};

/* After its first failure a transaction does nothing, so check once, at its end. */
typedef struct Transaction {
    Store *store;
    Problem *problem;
    sqlite3_stmt *row; /* the statement at hand */
    bool failed;
    int64_t now; /* milliseconds since 1970 */
} Transaction;

/* Takes the store's lock. */
Transaction transaction_begin(Store *store, bool writes, Problem *problem);

/* Runs a statement up to its first row, and returns whether there is one. `types` has a letter per
 * parameter: i for an int64_t, t for a string, b for a const Buffer * that may be NULL. */
bool transaction_run(Transaction *transaction, const char *sql, const char *types, ...);

bool transaction_next(Transaction *transaction);

/* Commits, or rolls back if it has failed. */
bool transaction_end(Transaction *transaction);

/* Ends a job, and returns whether it was still open. */
bool transaction_end_job(Transaction *t, const char *id, JobState state, int64_t revision,
                         const Buffer *error);

static inline int64_t row_number(const Transaction *transaction, int column) {
    return sqlite3_column_int64(transaction->row, column);
}

static inline const char *row_text(const Transaction *transaction, int column) {
    const unsigned char *text = sqlite3_column_text(transaction->row, column);
    return text ? (const char *)text : "";
}

/* Appends a blob to `out`. */
void row_bytes(Transaction *transaction, int column, Buffer *out);

#endif
