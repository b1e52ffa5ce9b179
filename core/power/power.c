/* The power method: centroid rounds make the cells round, and Newton makes their areas exact. */
#include "core/power/newton.h"
#include "core/power/start.h"
#include "core/power/trace.h"

#include <stdlib.h>
#define ENV(n, d) (getenv(n) ? atof(getenv(n)) : d)

/* Centroid rounds by VtQuality. */
static const double ROUNDS[] = {[VT_FAST] = 2, [VT_BALANCED] = 4, [VT_BEST] = 24};
/* Going past the centroid gets as far in fewer rounds. */
static const double PULL = 1.5;
/* Exact areas are wasted on sites that are about to move. */
static const double LOOSE_PRECISION = 0.15;

enum { MOST_STEPS = 400 }; /* 2 to 4 are usual, and 40 for values 10^18 apart */

static VtStatus round_cells(VtNewton *newton, double rounds) {
    VtStatus status = VT_OK;
    double done = 0;
    for (int step = 0; status == VT_OK && done < rounds && step < 3 * rounds; step++) {
        if (vt_work_cancelled(newton->diagram.work))
            return VT_CANCELLED;
        status = vt_newton_step(newton, step ? ENV("PULL", PULL) : ENV("PULL0", 1),
                                ENV("LOOSE", LOOSE_PRECISION));
        done += newton->stride;
    }
    return status;
}

static VtStatus fit_weights(VtNewton *newton, double tolerance) {
    VtStatus status = VT_OK;
    newton->stride = 1;
    for (int step = 0; status == VT_OK && newton->stride > 0 && step < MOST_STEPS; step++) {
        double error = vt_newton_error(newton);
        if (error <= tolerance)
            break;
        if (vt_work_cancelled(newton->diagram.work))
            return VT_CANCELLED;
        /* A step leaves about the square of the error, so a finer solve would be wasted. */
        double precision = vt_max(tolerance / 2, vt_min(error * error / 8, LOOSE_PRECISION / 4));
        status = vt_newton_step(newton, 0, precision);
    }
    return status;
}

static VtStatus collect(const VtDiagram *diagram, const int32_t *order, VtGroup *group) {
    VtArena *arena = diagram->work->arena;
    VtTracer tracer = {.arena = arena};
    for (int32_t k = 0; k < group->count; k++) {
        VtSite site = diagram->sites[k];
        bool traced = vt_trace(&tracer, diagram, NULL, k);
        VtPoint *points = VT_TAKE(arena, VtPoint, tracer.ring.count);
        if (!traced || !points)
            return VT_NO_MEMORY;
        for (int32_t c = 0; c < tracer.ring.count; c++)
            points[c] =
                (VtPoint){tracer.ring.points[c].x + site.x, tracer.ring.points[c].y + site.y};
        group->sites[order[k]] = site;
        group->cells[order[k]] = vt_ring(points, tracer.ring.count);
    }
    return VT_OK;
}

static VtStatus solve(VtNewton *newton, VtGroup *group, int32_t *order) {
    const VtWork *work = newton->diagram.work;
    VtStatus status = vt_power_start(work->arena, group, order, newton->diagram.sites);
    if (status != VT_OK)
        return status;
    for (int32_t k = 0; k < group->count; k++)
        newton->shares[k] = group->shares[order[k]];
    bool valid = false;
    status = vt_newton_begin(newton, &valid);
    if (status == VT_OK && valid)
        status = round_cells(newton, ENV("ROUNDS", ROUNDS[work->options->quality]));
    if (status == VT_OK && valid)
        status = fit_weights(newton, group->tolerance);
    return status == VT_OK ? collect(&newton->diagram, order, group) : status;
}

static VtStatus partition(const VtWork *work, VtGroup *group) {
    VtNewton newton;
    int32_t *order = VT_TAKE(work->arena, int32_t, group->count);
    VtStatus status = vt_newton_open(&newton, work, group->outline, group->count);
    if (status == VT_OK)
        status = solve(&newton, group, order);
    vt_diagram_close(&newton.diagram);
    return status;
}

const VtMethod vt_power_method = {partition, .tolerance = 0.001};
