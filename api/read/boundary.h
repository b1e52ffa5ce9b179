/* Reads a boundary's rings: a bare ring, or GeoJSON. */
#ifndef API_READ_BOUNDARY_H
#define API_READ_BOUNDARY_H

#include "api/options.h"

bool boundary_read(json_t *value, Options *options, Problem *problem);

#endif
