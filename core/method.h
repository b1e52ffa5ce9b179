/* The contract between the driver, which knows trees, and the methods, which know groups. */
#ifndef VT_METHOD_H
#define VT_METHOD_H

#include "core/work.h"

typedef enum VtStart {
    VT_START_FRESH, /* no site is known */
    VT_START_WARM,  /* an update: begin at the known sites, move them little, keep cells round */
    VT_START_HELD,  /* every site is known and stays put, as far as the method allows */
} VtStart;

/* A group's cells in another layout, carried into this group's frame. */
typedef struct VtEcho {
    const VtCell *cells; /* per child; the outline is empty where that layout lacks the child */
    const double *shares;
} VtEcho;

/* One parent's outline and its children of positive value, in a frame of its own: shifted and
 * scaled, never turned, so that the outline has its centroid at the origin and an area of 1. */
typedef struct VtGroup {
    VtOutline outline; /* already less the padding */
    bool convex;
    double radius; /* positive if the outline stands for the circle of this radius about 0 */

    int32_t count;        /* at least 2, or 1 for a method that leaves gaps */
    const double *shares; /* positive; they sum to 1 */
    double tolerance;     /* the most that a cell's area may be off, relative to its share */
    uint64_t seed;

    VtStart start;
    const bool *known; /* per child, unless the start is fresh: whether its site holds a start */

    /* Only for a method that asks for echoes. `before` is the previous layout; a transition has
     * `after` too, and options->blend says where between them it is. `cells` is NULL for none. */
    VtEcho before, after;

    /* The results, in arrays that the driver provides. Known sites come in through `sites`: they
     * lie inside the outline's convex hull, and their weights are only a guess. */
    VtSite *sites;
    VtOutline *cells; /* simple rings in work->arena; a round method leaves them alone */
    double *radii;    /* a round method's circles about the sites */
} VtGroup;

typedef struct VtMethod {
    /* Lays out `count` groups of one level. A group's result depends on that group and the options
     * alone, not on the others in the call. It always gives every child a cell, as near to the
     * tolerance as it can get. Fails only with VT_CANCELLED, VT_NO_MEMORY or VT_NO_GPU. */
    VtStatus (*partition)(const VtWork *work, VtGroup *groups, int32_t count);

    double tolerance;   /* the default */
    int32_t batch;      /* children per call that it likes to get; 0: one group at a time */
    bool round;         /* cells are circles, and leave gaps */
    bool linear_weight; /* weights are lengths, not squared lengths */
    bool axis_aligned;  /* sites and echoes are carried by stretching along the axes only */
    bool echoes;
} VtMethod;

extern const VtMethod vt_power_method;
extern const VtMethod vt_additive_method;
extern const VtMethod vt_orthogonal_method;
extern const VtMethod vt_circles_method;

#endif
