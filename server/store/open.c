/* Opens the SQLite store, and brings its tables up to date. */
#include "server/store/sqlite.h"

#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>

enum {
    APPLICATION_ID = 0x566f726f, /* "Voro" */
    BUSY_MILLISECONDS = 5000,    /* a backup or a second daemon may hold the file for a moment */
};

/* Step i takes a store from format version i to i + 1. A step never changes once it is released. */
static const char *const MIGRATIONS[] = {
    "CREATE TABLE layouts (id TEXT PRIMARY KEY, tag INTEGER NOT NULL UNIQUE,"
    "  revision INTEGER NOT NULL, used INTEGER);" /* `used` is NULL if it never expires */
    "CREATE INDEX layouts_by_use ON layouts (used) WHERE used IS NOT NULL;"
    "CREATE TABLE revisions (tag INTEGER NOT NULL REFERENCES layouts (tag) ON DELETE CASCADE,"
    "  number INTEGER NOT NULL, time INTEGER NOT NULL, nodes INTEGER NOT NULL, body BLOB NOT NULL,"
    "  PRIMARY KEY (tag, number));"
    "CREATE TABLE jobs (turn INTEGER PRIMARY KEY, id TEXT NOT NULL UNIQUE, layout TEXT NOT NULL,"
    "  state INTEGER NOT NULL, revision INTEGER, ended INTEGER, head BLOB, body BLOB);",
};
enum { FORMAT_VERSION = sizeof MIGRATIONS / sizeof *MIGRATIONS };

static bool execute(Store *store, const char *sql, Problem *problem) {
    return sqlite3_exec(store->connection, sql, NULL, NULL, NULL) == SQLITE_OK ||
           problem_set(problem, 500, "store_failed", "%s", sqlite3_errmsg(store->connection));
}

/* Fails the transaction if the file is not a store that this program can read. */
static int64_t read_version(Transaction *transaction) {
    if (!transaction_run(transaction,
                         "SELECT user_version, application_id, (SELECT count(*) FROM sqlite_master)"
                         " FROM pragma_user_version, pragma_application_id",
                         ""))
        return 0;
    int64_t version = row_number(transaction, 0), owner = row_number(transaction, 1);
    bool empty = !version && !owner && !row_number(transaction, 2);
    if (!empty && (owner != APPLICATION_ID || version < 1))
        problem_set(transaction->problem, 500, "store_failed", "it is another program's database");
    else if (version > FORMAT_VERSION)
        problem_set(transaction->problem, 500, "store_failed",
                    "it has format version %lld, from a newer vorotree; this one reads up to %d",
                    (long long)version, FORMAT_VERSION);
    else
        return version;
    transaction->failed = true;
    return 0;
}

static bool migrate(Store *store, Problem *problem) {
    Transaction look = transaction_begin(store, false, problem);
    int64_t version = read_version(&look);
    if (!transaction_end(&look) ||
        !execute(store,
                 "PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; PRAGMA foreign_keys = ON;"
                 "PRAGMA journal_size_limit = 67108864",
                 problem))
        return false;
    if (version == FORMAT_VERSION)
        return true;
    Transaction change = transaction_begin(store, true, problem);
    for (version = read_version(&change); !change.failed && version < FORMAT_VERSION; version++)
        change.failed = !execute(store, MIGRATIONS[version], problem);
    char marks[100];
    snprintf(marks, sizeof marks, "PRAGMA application_id = %d; PRAGMA user_version = %d",
             APPLICATION_ID, FORMAT_VERSION);
    change.failed = change.failed || !execute(store, marks, problem);
    return transaction_end(&change);
}

/* As the XDG base directory specification has it. Makes the folders that are missing. */
static void default_path(Buffer *path) {
    const char *data = getenv("XDG_DATA_HOME");
    char home[4096] = "";
    if (data && *data == '/') {
        buffer_add_text(path, data);
    } else {
        uv_os_homedir(home, &(size_t){sizeof home});
        buffer_printf(path, "%s/.local/share", home);
    }
    buffer_add_text(path, "/vorotree/store.sqlite");
    for (size_t i = 1; !path->failed && i < path->size; i++)
        if (path->bytes[i] == '/') {
            path->bytes[i] = 0;
            mkdir(path->bytes, S_IRWXU);
            path->bytes[i] = '/';
        }
}

Store *store_open(StoreSettings settings, Problem *problem) {
    Store *store = calloc(1, sizeof *store);
    if (!store || uv_mutex_init(&store->lock)) {
        free(store);
        problem_no_memory(problem);
        return NULL;
    }
    store->settings = settings;
    store->cache.room = settings.cache_bytes;
    Buffer path = {0};
    if (*settings.place)
        buffer_add_text(&path, strcmp(settings.place, "memory") ? settings.place : ":memory:");
    else
        default_path(&path);
    Problem cause = {0};
    int code = path.failed ? SQLITE_NOMEM : sqlite3_open(buffer_text(&path), &store->connection);
    if (code == SQLITE_OK)
        sqlite3_busy_timeout(store->connection, BUSY_MILLISECONDS);
    if (code != SQLITE_OK || !migrate(store, &cause)) {
        problem_set(problem, 500, "store_failed", "cannot open the store %.400s: %.400s",
                    buffer_text(&path), code == SQLITE_OK ? cause.detail : sqlite3_errstr(code));
        store_close(store);
        store = NULL;
    }
    buffer_free(&path);
    return store;
}

void store_close(Store *store) {
    cache_clear(&store->cache);
    sqlite3_close(store->connection);
    uv_mutex_destroy(&store->lock);
    free(store);
}
