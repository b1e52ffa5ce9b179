/* Reads nested JSON as d3-hierarchy, FoamTree, ECharts and `tree -J` have it. */
#ifndef API_READ_NESTED_H
#define API_READ_NESTED_H

#include "api/document.h"
#include "api/read/json.h"

/* Fills `document` from `tree`, a node or an array of them, and uses `tree` up. */
bool nested_read(json_t *tree, Document *document, Problem *problem);

#endif
