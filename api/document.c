#include "api/document.h"

#include "api/read/json.h"
#include "core/vorotree.h"

bool document_reserve(Document *document, size_t count) {
    VtArena *arena = &document->arena;
    document->parents = VT_TAKE(arena, int32_t, count);
    document->values = VT_ZEROED(arena, double, count);
    document->ids = VT_TAKE(arena, const char *, count);
    document->names = VT_TAKE(arena, const char *, count);
    document->data = VT_ZEROED(arena, const char *, count);
    return !arena->failed;
}

const char *document_keep(Document *document, const char *text) {
    if (!text)
        return NULL;
    const char *copy = VT_COPY(&document->arena, char, text, strlen(text) + 1);
    return copy ? copy : "";
}

int32_t *document_match(const Document *document, const Document *other, VtArena *arena) {
    int32_t *matches = VT_TAKE(arena, int32_t, document->count);
    if (!matches)
        return NULL;
    VtArena *outer = json_use_arena(arena);
    json_t *index = NULL; /* made only if the two orders part; most updates change values alone */
    matches[0] = 0;
    for (int32_t node = 1, guess = 1; node < document->count; node++) {
        if (guess < other->count && !strcmp(document->ids[node], other->ids[guess])) {
            matches[node] = guess++;
            continue;
        }
        if (!index) {
            index = json_object();
            for (int32_t k = 1; k < other->count; k++)
                json_object_set_new_nocheck(index, other->ids[k], json_integer(k));
        }
        json_t *found = json_object_get(index, document->ids[node]);
        matches[node] = found ? (int32_t)json_integer_value(found) : VT_NONE;
        guess = found ? matches[node] + 1 : guess;
    }
    json_use_arena(outer);
    return arena->failed ? NULL : matches;
}
