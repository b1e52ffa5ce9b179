/* Reads nested JSON as d3-hierarchy, FoamTree, ECharts and `tree -J` have it. */
#ifndef API_READ_NESTED_H
#define API_READ_NESTED_H

#include "api/document.h"
#include "api/read/json.h"
#include "api/reading.h"

/* Fills `document` from `tree`, a node or an array of them, and uses `tree` up. */
bool nested_read(json_t *tree, const Reading *reading, Document *document, Problem *problem);

/* The same for a node that will hang below the node at `path`. `ids` has the ids in use as its
 * keys, and gains the new ones. */
bool nested_read_branch(json_t *node, const char *path, json_t *ids, const Reading *reading,
                        Document *document, Problem *problem);

/* Does to a negative value what the option `negatives` says. The problem gets no place. */
bool nested_settle_sign(const Reading *reading, double *value, Notes *notes, Problem *problem);

/* Appends a name to a path, escaped. */
void nested_extend_path(Buffer *path, const char *name);

#endif
