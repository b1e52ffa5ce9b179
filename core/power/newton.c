#include "core/power/newton.h"

#include "core/geometry/outline.h"

#include <float.h>
#include <math.h>
#include <string.h>

/* A step may shrink a cell to this part of its area or share, whichever is less. Any positive
 * floor converges; a low one allows longer steps. */
static const double FLOOR = 0.1;
/* Shorter steps than this are lost in rounding. */
static const double LEAST_STRIDE = 1e-12;

VtStatus vt_newton_open(VtNewton *newton, const VtWork *work, VtOutline outline, int32_t count) {
    VtArena *arena = work->arena;
    *newton = (VtNewton){.matrix.count = count, .stride = 1};
    newton->shares = VT_TAKE(arena, double, count);
    newton->matrix.starts = VT_TAKE(arena, int32_t, count + 1);
    newton->from = VT_TAKE(arena, VtSite, count);
    newton->moves = VT_TAKE(arena, VtPoint, count);
    newton->floors = VT_TAKE(arena, double, count);
    newton->wanted = VT_TAKE(arena, double, count);
    newton->slack = VT_TAKE(arena, double, count);
    newton->changes = VT_TAKE(arena, double, count);
    return vt_diagram_open(&newton->diagram, work, outline, count);
}

VtStatus vt_newton_begin(VtNewton *newton, bool *valid) {
    for (int32_t i = 0; i < newton->diagram.count; i++)
        newton->floors[i] = DBL_MIN;
    return vt_diagram_measure(&newton->diagram, newton->floors, valid);
}

double vt_newton_error(const VtNewton *newton) {
    double worst = 0;
    for (int32_t i = 0; i < newton->diagram.count; i++)
        worst = vt_max(worst, fabs(newton->diagram.cells[i].area / newton->shares[i] - 1));
    return worst;
}

/* The Jacobian of the areas by the weights; and what the areas lack, less what the moves bring. */
static bool linearise(VtNewton *newton, VtArena *arena) {
    const VtDiagram *diagram = &newton->diagram;
    VtLaplacian *matrix = &newton->matrix;
    size_t room = 0;
    for (int32_t i = 0; i < diagram->count; i++)
        room += diagram->cells[i].edge_count;
    matrix->others = VT_TAKE(arena, int32_t, room);
    matrix->couplings = VT_TAKE(arena, double, room);
    if (arena->failed)
        return false;
    int32_t end = 0, largest = 0;
    double total = 0;
    for (int32_t i = 0; i < diagram->count; i++) {
        const VtPowerCell *cell = &diagram->cells[i];
        VtSite own = diagram->sites[i];
        VtPoint move = newton->moves[i];
        double wanted = newton->shares[i] - cell->area;
        matrix->starts[i] = end;
        for (const VtEdge *edge = cell->edges; edge < cell->edges + cell->edge_count; edge++) {
            int32_t j = edge->other < 0 ? i : edge->other; /* a wall then adds nothing */
            VtPoint m = edge->middle, other = newton->moves[j];
            VtPoint beyond = {m.x + (own.x - diagram->sites[j].x),
                              m.y + (own.y - diagram->sites[j].y)};
            wanted -= edge->length *
                      ((m.x * move.x + m.y * move.y) - (beyond.x * other.x + beyond.y * other.y));
            matrix->others[end] = j;
            matrix->couplings[end] = edge->length / 2;
            end += j != i;
        }
        newton->wanted[i] = wanted;
        total += wanted;
        largest = newton->shares[i] > newton->shares[largest] ? i : largest;
    }
    matrix->starts[diagram->count] = end;
    newton->wanted[largest] -= total; /* rounding goes where it does no harm */
    return true;
}

static VtStatus find_changes(VtNewton *newton, double precision) {
    const VtDiagram *diagram = &newton->diagram;
    VtArena *arena = diagram->work->arena;
    int32_t smallest = 0;
    for (int32_t i = 0; i < diagram->count; i++) {
        double size = vt_min(diagram->cells[i].area, newton->shares[i]);
        newton->floors[i] = FLOOR * size;
        newton->slack[i] = precision * size;
        smallest = newton->shares[i] < newton->shares[smallest] ? i : smallest;
    }
    VtArenaMark mark = vt_arena_mark(arena);
    VtStatus status = linearise(newton, arena)
                          ? vt_laplacian_solve(arena, &newton->matrix, newton->wanted,
                                               newton->slack, newton->changes)
                          : VT_NO_MEMORY;
    vt_arena_rewind(arena, mark);
    if (status != VT_OK)
        return status;
    /* Weights may shift together. The smallest cell's stays near 0, where it has most digits. */
    double shift = newton->changes[smallest];
    for (int32_t i = 0; i < diagram->count; i++)
        newton->changes[i] -= shift;
    return VT_OK;
}

VtStatus vt_newton_step(VtNewton *newton, double pull, double precision) {
    VtDiagram *diagram = &newton->diagram;
    for (int32_t i = 0; i < diagram->count; i++)
        newton->moves[i] =
            (VtPoint){pull * diagram->cells[i].centroid.x, pull * diagram->cells[i].centroid.y};
    VtStatus status = find_changes(newton, precision);
    memcpy(newton->from, diagram->sites, sizeof(VtSite) * diagram->count);

    bool valid = false;
    double stride = vt_min(1, 4 * newton->stride); /* after a short step, a full one would fail */
    while (status == VT_OK && stride >= LEAST_STRIDE) {
        for (int32_t i = 0; i < diagram->count; i++) {
            VtSite from = newton->from[i];
            double x = stride * newton->moves[i].x, y = stride * newton->moves[i].y;
            /* The square of the move is the term that the linear model leaves out. */
            diagram->sites[i] = (VtSite){from.x + x, from.y + y,
                                         from.weight + stride * newton->changes[i] + x * x + y * y};
        }
        status = vt_diagram_measure(diagram, newton->floors, &valid);
        if (valid) {
            newton->stride = stride;
            return status;
        }
        stride /= 2;
    }
    newton->stride = 0;
    memcpy(diagram->sites, newton->from, sizeof(VtSite) * diagram->count);
    return status == VT_OK ? vt_newton_begin(newton, &valid) : status;
}
