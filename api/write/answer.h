/* The JSON answer. */
#ifndef API_WRITE_ANSWER_H
#define API_WRITE_ANSWER_H

#include "api/document.h"
#include "core/vorotree.h"

/* Appends the answer of a layout that is not stored. */
void answer_write(const Document *document, const VtLayout *layout, Buffer *out);

#endif
