/* The JSON answer. */
#ifndef API_WRITE_ANSWER_H
#define API_WRITE_ANSWER_H

#include "api/revise/revision.h"

/* `id` is NULL for a layout that is not stored. */
bool answer_write(const Revision *revision, const char *id, int64_t number, const View *view,
                  Buffer *out, Problem *problem);

#endif
