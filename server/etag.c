#include "server/etag.h"

#include <inttypes.h>
#include <stdio.h>

void etag_print(Head head, char text[ETAG_BYTES]) {
    snprintf(text, ETAG_BYTES, "\"%016" PRIx64 "-%" PRId64 "\"", (uint64_t)head.tag, head.revision);
}

bool etag_matches(const char *header, Head head) {
    char text[ETAG_BYTES];
    etag_print(head, text);
    return head.revision && (!strcmp(header, "*") || strstr(header, text));
}
