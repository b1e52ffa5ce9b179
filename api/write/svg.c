#include "api/write/scene.h"
#include "core/decimals.h"

static void write_length(const char *before, double length, Buffer *out) {
    buffer_add_text(out, before);
    buffer_add_number(out, vt_round(length, 2));
}

static void write_text(Scene *scene, const char *text, Buffer *out) {
    VtArenaMark mark = vt_arena_mark(&scene->arena);
    for (const char *at = scene_printable(&scene->arena, text); at && *at; at++) {
        size_t plain = strcspn(at, "<>&");
        buffer_add(out, at, plain);
        at += plain;
        if (!*at)
            break;
        buffer_add_text(out, *at == '<' ? "&lt;" : *at == '>' ? "&gt;" : "&amp;");
    }
    vt_arena_rewind(&scene->arena, mark);
}

static void open_path(const Shape *shape, Buffer *out) {
    buffer_add_text(out, "<path d=\"");
    for (int32_t r = 0; r < shape->outline.ring_count; r++) {
        VtOutline ring = vt_outline_ring(&shape->outline, r);
        for (int32_t k = 0; k < ring.point_count; k++) {
            write_length(k ? " " : "M", ring.points[k].x, out);
            write_length(" ", ring.points[k].y, out);
        }
        buffer_add_text(out, "Z");
    }
}

static void write_lineage(Scene *scene, int32_t node, Buffer *out) {
    const Document *document = scene->shown->document;
    if (node && document->parents[node]) {
        write_lineage(scene, document->parents[node], out);
        buffer_add_text(out, " \xe2\x80\xba ");
    }
    write_text(scene, document->names[node], out);
}

static void write_fill(Scene *scene, const Shape *shape, Buffer *out) {
    const double *values = scene->shown->layout->values;
    open_path(shape, out);
    buffer_printf(out, "\" fill=\"#%06x\"><title>", shape->fill);
    write_lineage(scene, shape->node, out);
    buffer_printf(out, "\n%.12g (%.3g%%)</title></path>\n", values[shape->node],
                  values[shape->node] / values[0] * 100);
}

static void write_label(Scene *scene, const Label *label, Buffer *out) {
    VtBox box = label->box;
    if (label->title)
        buffer_printf(out,
                      "<rect x=\"%.2f\" y=\"%.2f\" width=\"%.2f\" height=\"%.2f\" rx=\"%.2f\" "
                      "fill=\"#%06x\"/>\n",
                      box.x0, box.y0, box.x1 - box.x0, box.y1 - box.y0, (box.y1 - box.y0) / 2,
                      label->plate);
    for (int line = 0; line < 2 && label->lines[line]; line++) {
        VtPoint anchor = label_anchor(label, line);
        buffer_printf(out, "<text x=\"%.2f\" y=\"%.2f\" font-size=\"%.2f\" fill=\"#%06x\"%s>",
                      anchor.x, anchor.y, label->size, label->colour,
                      label->title ? " font-weight=\"bold\"" : "");
        write_text(scene, label->lines[line], out);
        buffer_add_text(out, "</text>\n");
    }
}

void svg_write(Scene *scene, Buffer *out) {
    const Shape *end = scene->shapes + scene->shape_count;
    buffer_printf(out,
                  "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%.8g\" height=\"%.8g\" "
                  "viewBox=\"0 0 %.8g %.8g\">\n",
                  scene->width * scene->zoom, scene->height * scene->zoom, scene->width,
                  scene->height);
    for (const Shape *shape = scene->shapes; shape < end && !out->failed; shape++)
        write_fill(scene, shape, out);
    buffer_printf(
        out,
        "<g fill=\"none\" stroke=\"#%06x\" stroke-linejoin=\"round\" pointer-events=\"none\">\n",
        PAPER);
    for (const Shape *shape = scene->shapes; shape < end; shape++) {
        open_path(shape, out);
        write_length("\" stroke-width=\"", shape->border, out);
        buffer_add_text(out, "\"/>\n");
    }
    buffer_add_text(out, "</g>\n<g font-family=\"" FONT
                         "\" text-anchor=\"middle\" pointer-events=\"none\">\n");
    for (int32_t i = 0; i < scene->label_count; i++)
        write_label(scene, &scene->labels[i], out);
    buffer_add_text(out, "</g>\n</svg>\n");
}
