/* Solves L x = b for the Laplacian of a connected graph with positive couplings. */
#ifndef VT_POWER_LAPLACIAN_H
#define VT_POWER_LAPLACIAN_H

#include "core/arena.h"
#include "core/vorotree.h"

/* Row i couples to others[starts[i]] up to others[starts[i + 1]]; the rows are symmetric. */
typedef struct VtLaplacian {
    int32_t count;
    int32_t *starts;
    int32_t *others;
    double *couplings;
} VtLaplacian;

/* `b` sums to 0, and x is determined up to a constant. Small graphs are solved exactly; large ones
 * until each row's residual is within slack[i]. Uses `scratch` and rewinds it. Fails only with
 * VT_NO_MEMORY. */
VtStatus vt_laplacian_solve(VtArena *scratch, const VtLaplacian *matrix, const double *b,
                            const double *slack, double *x);

#endif
