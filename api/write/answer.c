#include "api/write/answer.h"

#include "api/write/nodes.h"

#include <inttypes.h>

static void write_warning(const char *code, const char *text, Cases cases, Buffer *out) {
    if (!cases.count || out->failed)
        return;
    Buffer detail = {0};
    buffer_add_text(&detail, text);
    for (int i = 0; i < NAMED_NODES && cases.ids[i]; i++)
        buffer_printf(&detail, "%s%s", i ? ", " : ": ", cases.ids[i]);
    if (cases.count > NAMED_NODES && cases.ids[0])
        buffer_printf(&detail, " and %d more", cases.count - NAMED_NODES);
    bool first = out->bytes[out->size - 1] == '[';
    buffer_printf(out, "%s{\"code\":\"%s\",\"detail\":", first ? "" : ",", code);
    buffer_add_json_string(out, buffer_text(&detail));
    buffer_printf(out, ",\"count\":%d}", cases.count);
    buffer_free(&detail);
}

static void write_warnings(Notes notes, const Tally *tally, Buffer *out) {
    buffer_add_text(out, "[");
    write_warning("no_values", "no leaf has a value, so each counts 1",
                  (Cases){.count = notes.unvalued}, out);
    write_warning("large_integer",
                  "the body has an integer past 64 bits, so all its numbers were read as doubles; "
                  "send long ids and data as strings",
                  (Cases){.count = notes.large_integer}, out);
    write_warning("zero_value", "leaves of value 0, or of none, have no cell", tally->zero, out);
    write_warning("tolerance_missed",
                  "these cells are too small for the digits of their coordinates, and miss the "
                  "tolerance",
                  tally->missed, out);
    buffer_add_text(out, "]");
}

bool answer_write(const Revision *revision, const char *id, int64_t number, const View *view,
                  Buffer *out, Problem *problem) {
    buffer_add_text(out, "{\"id\":");
    if (id)
        buffer_add_json_string(out, id);
    else
        buffer_add_text(out, "null");
    buffer_printf(out, ",\"revision\":%" PRId64 ",\"method\":\"power\",\"bounds\":", number);
    VtBox box = vt_outline_box(&revision->layout->cells[0].outline);
    const double bounds[] = {box.x0, box.y0, box.x1, box.y1};
    for (int i = 0; i < 4; i++) {
        buffer_add_text(out, i ? "," : "[");
        buffer_add_number(out, bounds[i]);
    }
    buffer_add_text(out, "],\"nodes\":");
    Tally tally = {0};
    if (!nodes_write(&revision->document, revision->layout, view, &tally, out, problem))
        return false;
    buffer_printf(out, ",\n\"stats\":{\"nodes\":%d,\"error_max\":%.4g},\"warnings\":", tally.nodes,
                  tally.error_max);
    write_warnings(revision->document.notes, &tally, out);
    buffer_add_text(out, "}\n");
    return !out->failed || problem_no_memory(problem);
}
