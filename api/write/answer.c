#include "api/write/answer.h"

#include "api/limits.h"
#include "core/geometry/outline.h"

enum { USUAL_NODE_BYTES = 320 }; /* a little above the average, to spare the buffer its growing */

static void write_point(double x, double y, Buffer *out) {
    buffer_add_text(out, "[");
    buffer_add_number(out, x);
    buffer_add_text(out, ",");
    buffer_add_number(out, y);
    buffer_add_text(out, "]");
}

static void write_cell(const VtCell *cell, Buffer *out) {
    if (!cell->outline.ring_count) {
        buffer_add_text(out, ",\"polygon\":null");
        return;
    }
    buffer_add_text(out, ",\"polygon\":[");
    for (int32_t k = 0; k < cell->outline.point_count; k++) {
        if (k)
            buffer_add_text(out, ",");
        write_point(cell->outline.points[k].x, cell->outline.points[k].y, out);
    }
    buffer_add_text(out, "],\"site\":");
    write_point(cell->site.x, cell->site.y, out);
    buffer_add_text(out, ",\"weight\":");
    buffer_add_number(out, cell->site.weight);
}

static void write_nodes(const Document *document, const VtLayout *layout, Buffer *out) {
    int32_t line[MOST_DEPTH + 1] = {0}; /* from the root to the last node */
    int depth = 0;
    for (int32_t node = 0; node < document->count; node++) {
        buffer_add_text(out, node ? ",\n{\"id\":" : "\n{\"id\":");
        buffer_add_json_string(out, document->ids[node]);
        buffer_add_text(out, ",\"parent\":");
        if (node) {
            while (depth && line[depth] != document->parents[node])
                depth--;
            line[++depth] = node;
            buffer_add_json_string(out, document->ids[document->parents[node]]);
        } else {
            buffer_add_text(out, "null");
        }
        buffer_add_text(out, ",\"name\":");
        buffer_add_json_string(out, document->names[node]);
        buffer_add_text(out, ",\"depth\":");
        buffer_add_number(out, depth);
        buffer_add_text(out, ",\"value\":");
        buffer_add_number(out, layout->values[node]);
        write_cell(&layout->cells[node], out);
        if (document->data[node]) {
            buffer_add_text(out, ",\"data\":");
            buffer_add_text(out, document->data[node]);
        }
        buffer_add_text(out, "}");
    }
}

void answer_write(const Document *document, const VtLayout *layout, Buffer *out) {
    buffer_reserve(out, (size_t)document->count * USUAL_NODE_BYTES);
    VtBox box = vt_outline_box(&layout->cells[0].outline);
    const double bounds[] = {box.x0, box.y0, box.x1, box.y1};
    buffer_add_text(out, "{\"id\":null,\"revision\":1,\"method\":\"power\",\"bounds\":");
    for (int i = 0; i < 4; i++) {
        buffer_add_text(out, i ? "," : "[");
        buffer_add_number(out, bounds[i]);
    }
    buffer_add_text(out, "],\"nodes\":[");
    write_nodes(document, layout, out);
    buffer_printf(out,
                  "],\n\"stats\":{\"nodes\":%d,\"error_max\":%.4g},\"warnings\":", document->count,
                  layout->error_max);
    warnings_write(&document->warnings, out);
    buffer_add_text(out, "}\n");
}
