#include "server/store/sqlite.h"

#include <stdarg.h>

static bool check(Transaction *transaction, int code) {
    if (code == SQLITE_OK || code == SQLITE_DONE || code == SQLITE_ROW)
        return true;
    Problem *problem = transaction->problem;
    const char *reason = sqlite3_errmsg(transaction->store->connection);
    if (code == SQLITE_FULL || code == SQLITE_IOERR)
        problem_set(problem, 507, "store_full",
                    "the store's disk is full or failing (%s); nothing was changed", reason);
    else if (code == SQLITE_BUSY)
        problem_set(problem, 503, "busy", "another program holds the store; try again shortly");
    else if (code == SQLITE_NOMEM)
        problem_no_memory(problem);
    else
        problem_set(problem, 500, "store_failed", "the store failed: %s", reason);
    transaction->failed = true;
    return false;
}

Transaction transaction_begin(Store *store, bool writes, Problem *problem) {
    uv_mutex_lock(&store->lock);
    struct timespec now;
    clock_gettime(CLOCK_REALTIME, &now);
    Transaction transaction = {store, problem, .now = now.tv_sec * 1000LL + now.tv_nsec / 1000000};
    transaction_run(&transaction, writes ? "BEGIN IMMEDIATE" : "BEGIN", "");
    return transaction;
}

static int bind_bytes(sqlite3_stmt *statement, int place, const Buffer *bytes) {
    return bytes && bytes->size
               ? sqlite3_bind_blob64(statement, place, bytes->bytes, bytes->size, SQLITE_STATIC)
               : sqlite3_bind_zeroblob(statement, place, 0);
}

bool transaction_run(Transaction *transaction, const char *sql, const char *types, ...) {
    sqlite3_finalize(transaction->row);
    transaction->row = NULL;
    if (transaction->failed)
        return false;
    int code = sqlite3_prepare_v2(transaction->store->connection, sql, -1, &transaction->row, NULL);
    sqlite3_stmt *row = transaction->row;
    va_list values;
    va_start(values, types);
    for (int i = 0; types[i] && code == SQLITE_OK; i++)
        if (types[i] == 'i')
            code = sqlite3_bind_int64(row, i + 1, va_arg(values, int64_t));
        else if (types[i] == 't')
            code = sqlite3_bind_text(row, i + 1, va_arg(values, const char *), -1, SQLITE_STATIC);
        else
            code = bind_bytes(row, i + 1, va_arg(values, const Buffer *));
    va_end(values);
    return check(transaction, code) && transaction_next(transaction);
}

bool transaction_next(Transaction *transaction) {
    int code = sqlite3_step(transaction->row);
    return check(transaction, code) && code == SQLITE_ROW;
}

bool transaction_end(Transaction *transaction) {
    Store *store = transaction->store;
    transaction_run(transaction, "COMMIT", "");
    sqlite3_finalize(transaction->row);
    if (!sqlite3_get_autocommit(store->connection))
        sqlite3_exec(store->connection, "ROLLBACK", NULL, NULL, NULL);
    uv_mutex_unlock(&store->lock);
    return !transaction->failed;
}

void row_bytes(Transaction *transaction, int column, Buffer *out) {
    const void *bytes = sqlite3_column_blob(transaction->row, column);
    if (bytes)
        buffer_add(out, bytes, sqlite3_column_bytes(transaction->row, column));
    if (out->failed)
        check(transaction, SQLITE_NOMEM);
}
