#include "api/write/scene.h"

#include <math.h>

/* A canvas from this size to that is drawn as it is; any other is brought to the usual size. */
static const double LEAST_SIDE = 100, MOST_SIDE = 8000, USUAL_SIDE = 1000;
static const double TOP_BORDER = 4, THINNING = 0.5; /* per level */

/* Pixels per unit along each axis. A degree of longitude shrinks toward the poles. */
static VtPoint choose_units(VtBox box, bool north_up) {
    bool degrees = north_up && box.x0 >= -180 && box.x1 <= 180 && box.y0 >= -90 && box.y1 <= 90;
    double squeeze = degrees ? cos((box.y0 + box.y1) / 2 * M_PI / 180) : 1;
    double side = vt_max(squeeze * (box.x1 - box.x0), box.y1 - box.y0);
    double unit = !degrees && side >= LEAST_SIDE && side <= MOST_SIDE ? 1 : USUAL_SIDE / side;
    return (VtPoint){squeeze * unit, unit};
}

bool scene_build(Scene *scene, const Shown *shown, const View *view, const Recipe *recipe,
                 Problem *problem) {
    bool north_up = recipe->north_up;
    /* Thick borders would paint over the frames that padding makes. */
    double top_border = recipe->layout.padding > 0 ? 1 : TOP_BORDER;
    VtBox box = shown->canvas;
    VtPoint unit = choose_units(box, north_up);
    *scene = (Scene){.shown = shown,
                     (box.x1 - box.x0) * unit.x,
                     (box.y1 - box.y0) * unit.y,
                     view->scale > 0 ? view->scale / unit.y : 1};
    scene->shapes = VT_TAKE(&scene->arena, Shape, shown->count);
    for (int32_t i = 0; i < shown->count && !scene->arena.failed; i++) {
        ShownNode node = shown->nodes[i];
        const VtCell *cell = &shown->layout->cells[node.node];
        VtOutline outline = cell->outline;
        VtPoint *points = VT_TAKE(&scene->arena, VtPoint, outline.point_count);
        if (!outline.ring_count || !points)
            continue;
        for (int32_t k = 0; k < outline.point_count; k++) {
            VtPoint p = shown_point(shown, outline.points[k], cell->decimals);
            points[k] = (VtPoint){(p.x - box.x0) * unit.x,
                                  (north_up ? box.y1 - p.y : p.y - box.y0) * unit.y};
        }
        outline.points = points;
        int32_t level = node.depth - shown->nodes[0].depth;
        double side = sqrt(fabs(vt_outline_area(&outline)));
        scene->shapes[scene->shape_count++] = (Shape){
            node.node, level, node.leaf || node.closed, outline,
            .border =
                level ? vt_min(vt_max(top_border * pow(THINNING, level - 1), 0.4), side / 12) : 0};
        scene->deepest = level > scene->deepest ? level : scene->deepest;
    }
    if (!scene->arena.failed && !scene_paint(scene, view->color, problem))
        return false;
    if (!scene->arena.failed && view->labels)
        scene_label(scene);
    return !scene->arena.failed || problem_no_memory(problem);
}
