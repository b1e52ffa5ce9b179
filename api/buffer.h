/* Bytes that grow as they are written. */
#ifndef API_BUFFER_H
#define API_BUFFER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Zeroed, it is empty and has no limit. After a failure it ignores writes, so check once. */
typedef struct Buffer {
    char *bytes; /* from malloc */
    size_t size, capacity;
    size_t limit; /* the most it may hold; 0: no limit */
    enum { BUFFER_OK, BUFFER_NO_MEMORY, BUFFER_PAST_LIMIT } state;
} Buffer;

/* Room for `count` more bytes at the end, or NULL; the caller adds what it wrote to `size`. */
char *buffer_reserve(Buffer *buffer, size_t count);

void buffer_add(Buffer *buffer, const void *bytes, size_t count);
void buffer_add_text(Buffer *buffer, const char *text);
void buffer_printf(Buffer *buffer, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* The shortest decimal that reads back as `number`; `null` if it is not finite. */
void buffer_add_number(Buffer *buffer, double number);

/* `text` as a JSON string, with its quotes. Bytes that are not UTF-8 become U+FFFD. */
void buffer_add_json_string(Buffer *buffer, const char *text);

void buffer_free(Buffer *buffer);

#endif
