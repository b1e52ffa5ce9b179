/* A picture as shapes and labels in pixels, which SVG and PNG then draw alike. */
#ifndef API_WRITE_SCENE_H
#define API_WRITE_SCENE_H

#include "api/options.h"
#include "api/write/shown.h"

#include <pango/pangocairo.h>

typedef uint32_t Colour; /* 0xRRGGBB */

#define PAPER 0xffffffU
#define INK 0x16191dU
#define FONT "DejaVu Sans,sans-serif"
#define LINE_HEIGHT 1.2 /* in font sizes */
#define BASELINE 0.35   /* below a line's middle, likewise */

typedef struct Shape {
    int32_t node;
    int32_t level; /* below the view's root */
    bool tip;      /* none of its children is shown */
    VtOutline outline;
    Colour fill;
    double border;
} Shape;

typedef struct Label {
    const char *lines[2]; /* the second may be NULL */
    VtBox box;
    double size;
    Colour colour;
    bool title; /* bold, on a plate of the colour `plate` */
    Colour plate;
} Label;

typedef struct Scene {
    VtArena arena;
    const Shown *shown;
    double width, height;
    double zoom;   /* device pixels per pixel of the scene */
    Shape *shapes; /* in pre-order */
    int32_t shape_count, deepest;
    Label *labels;
    int32_t label_count;
} Scene;

/* Free the scene's arena in either case. */
bool scene_build(Scene *scene, const Shown *shown, const View *view, const Recipe *recipe,
                 Problem *problem);

/* Gives each shape its fill, by View.color. */
bool scene_paint(Scene *scene, const char *by, Problem *problem);

/* INK or PAPER, whichever has more contrast on `fill`. */
Colour colour_on(Colour fill);

void scene_label(Scene *scene);

/* `text` with U+FFFD for what XML forbids or no font shows, and spaces for tabs and line ends. */
char *scene_printable(VtArena *arena, const char *text);

void scene_set_font(PangoLayout *layout, double size, bool bold);

/* Where a label's line has the middle of its baseline. */
static inline VtPoint label_anchor(const Label *label, int line) {
    double shift = label->lines[1] ? (line - 0.5) * LINE_HEIGHT : 0;
    return (VtPoint){(label->box.x0 + label->box.x1) / 2,
                     (label->box.y0 + label->box.y1) / 2 + (shift + BASELINE) * label->size};
}

void svg_write(Scene *scene, Buffer *out);
bool png_write(const Scene *scene, Buffer *out, Problem *problem);

#endif
