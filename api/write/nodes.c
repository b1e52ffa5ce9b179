#include "api/write/nodes.h"

#include "core/decimals.h"

enum { FIT_DECIMALS = 2 }; /* more than the cell had, so that rounding again adds no error */

typedef struct Writer {
    const Document *document;
    const VtLayout *layout;
    const View *view;
    Tally *tally;
    Buffer *out;
    double scale; /* of `fit`, which takes `from` to `to`; 0 without it */
    VtPoint from, to;
} Writer;

static void write_point(const Writer *writer, VtPoint point, int32_t decimals) {
    if (writer->scale > 0) {
        decimals += decimals == VT_NONE ? 0 : FIT_DECIMALS;
        point.x = vt_round(writer->to.x + writer->scale * (point.x - writer->from.x), decimals);
        point.y = vt_round(writer->to.y + writer->scale * (point.y - writer->from.y), decimals);
    }
    buffer_add_text(writer->out, "[");
    buffer_add_number(writer->out, point.x);
    buffer_add_text(writer->out, ",");
    buffer_add_number(writer->out, point.y);
    buffer_add_text(writer->out, "]");
}

static void write_cell(const Writer *writer, const VtCell *cell) {
    Buffer *out = writer->out;
    if (!cell->outline.ring_count) {
        buffer_add_text(out, ",\"polygon\":null");
        return;
    }
    buffer_add_text(out, ",\"polygon\":[");
    for (int32_t k = 0; k < cell->outline.point_count; k++) {
        if (k)
            buffer_add_text(out, ",");
        write_point(writer, cell->outline.points[k], cell->decimals);
    }
    buffer_add_text(out, "],\"site\":");
    write_point(writer, (VtPoint){cell->site.x, cell->site.y}, cell->decimals);
    buffer_add_text(out, ",\"weight\":");
    buffer_add_number(out,
                      cell->site.weight * (writer->scale > 0 ? writer->scale * writer->scale : 1));
}

static void note(Cases *cases, const char *id) {
    if (cases->count < NAMED_NODES)
        cases->ids[cases->count] = id;
    cases->count++;
}

static void write_node(const Writer *writer, int32_t node, int depth, bool leaf) {
    const Document *document = writer->document;
    const VtCell *cell = &writer->layout->cells[node];
    Buffer *out = writer->out;
    Tally *tally = writer->tally;
    bool top = !tally->nodes++;
    buffer_add_text(out, top ? "\n{\"id\":" : ",\n{\"id\":");
    buffer_add_json_string(out, document->ids[node]);
    buffer_add_text(out, ",\"parent\":");
    if (top)
        buffer_add_text(out, "null");
    else
        buffer_add_json_string(out, document->ids[document->parents[node]]);
    buffer_add_text(out, ",\"name\":");
    buffer_add_json_string(out, document->names[node]);
    buffer_add_text(out, ",\"depth\":");
    buffer_add_number(out, depth);
    buffer_add_text(out, ",\"value\":");
    buffer_add_number(out, writer->layout->values[node]);
    write_cell(writer, cell);
    if (document->data[node]) {
        buffer_add_text(out, ",\"data\":");
        buffer_add_text(out, document->data[node]);
    }
    tally->error_max = vt_max(tally->error_max, cell->error);
    if (cell->error > writer->layout->tolerance)
        note(&tally->missed, document->ids[node]);
    if (leaf && writer->layout->values[node] == 0)
        note(&tally->zero, document->ids[node]);
}

/* Returns the node after the subtree. `levels` is how many more the view shows. */
static int32_t write_subtree(const Writer *writer, int32_t node, int depth, int64_t levels) {
    const int32_t *parents = writer->document->parents;
    int32_t count = writer->document->count, next = node + 1;
    bool leaf = next == count || parents[next] != node;
    double least = writer->view->min_area;
    bool closed =
        !leaf && (levels == 0 ||
                  (least > 0 && vt_outline_area(&writer->layout->cells[node].outline) < least));
    write_node(writer, node, depth, leaf);
    buffer_add_text(writer->out, closed ? ",\"collapsed\":true}" : "}");
    while (next < count && parents[next] >= node)
        next = closed ? next + 1 : write_subtree(writer, next, depth + 1, levels - 1);
    return next;
}

static VtPoint middle(VtBox box) {
    return (VtPoint){(box.x0 + box.x1) / 2, (box.y0 + box.y1) / 2};
}

bool nodes_write(const Document *document, const VtLayout *layout, const View *view, Tally *tally,
                 Buffer *out, Problem *problem) {
    int32_t root = 0;
    if (!view_find_root(view, document, &root, problem))
        return false;
    Writer writer = {document, layout, view, tally, .out = out};
    if (view->fit && root && layout->cells[root].outline.ring_count) {
        VtBox all = vt_outline_box(&layout->cells[0].outline);
        VtBox own = vt_outline_box(&layout->cells[root].outline);
        writer.scale =
            vt_min((all.x1 - all.x0) / (own.x1 - own.x0), (all.y1 - all.y0) / (own.y1 - own.y0));
        writer.from = middle(own);
        writer.to = middle(all);
    }
    int depth = 0;
    for (int32_t node = root; node; node = document->parents[node])
        depth++;
    buffer_add_text(out, "[");
    write_subtree(&writer, root, depth, view->depth);
    buffer_add_text(out, "]");
    return true;
}
