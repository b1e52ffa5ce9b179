#include "api/write/answer.h"

#include "api/write/nodes.h"
#include "api/write/scene.h"

#include <inttypes.h>
#include <stdlib.h>

enum { ZERO_VALUE = NOTE_KINDS, TOLERANCE_MISSED, WARNINGS };
enum { NAMED_NODES = 5 }; /* in a warning; enough to find the pattern */

static const struct {
    const char *code, *detail;
} TEXTS[WARNINGS] = {
    [NOTE_NO_VALUES] = {"no_values", "nothing has a value, so each leaf or row counts 1"},
    [NOTE_LARGE_INTEGER] = {"large_integer",
                            "the body has an integer past 64 bits, so all its numbers were read as "
                            "doubles; send long ids and data as strings"},
    [NOTE_NEGATIVES_DROPPED] = {"negatives_dropped", "negative values count 0"},
    [NOTE_INNER_VALUES_IGNORED] = {"inner_values_ignored",
                                   "parents have values that are not their children's sums; say "
                                   "inner_values=add or total to use them, or ignore"},
    [NOTE_ENCODING_GUESSED] =
        {"encoding_guessed",
         "the text is not UTF-8; if names look wrong, say which encoding it has"},
    [NOTE_ROWS_SKIPPED] =
        {"rows_skipped",
         "a title above the header, or a last row that totals the others, was left out"},
    [NOTE_THOUSANDS_ASSUMED] =
        {"thousands_assumed",
         "in numbers like 1,234 the comma was taken to part thousands; if not, say decimal=comma"},
    [NOTE_HOLES_FILLED] = {"holes_filled", "the boundary's holes were filled"},
    [ZERO_VALUE] = {"zero_value", "leaves of value 0, or of none, have no cell"},
    [TOLERANCE_MISSED] = {"tolerance_missed", "these cells miss the tolerance; most likely they "
                                              "are too small for the digits of their coordinates"},
};

/* Of the nodes that are shown. */
typedef struct Tally {
    double error_max;
    int32_t counts[WARNINGS];
    const char *ids[WARNINGS][NAMED_NODES];
} Tally;

static void count_case(Tally *tally, int warning, const char *id) {
    if (tally->counts[warning] < NAMED_NODES)
        tally->ids[warning][tally->counts[warning]] = id;
    tally->counts[warning]++;
}

static Tally tally_up(const Shown *shown) {
    Tally tally = {0};
    const VtLayout *layout = shown->layout;
    memcpy(tally.counts, shown->document->notes.counts, sizeof(Notes));
    for (int32_t i = 0; i < shown->count; i++) {
        int32_t node = shown->nodes[i].node;
        tally.error_max = vt_max(tally.error_max, layout->cells[node].error);
        if (layout->cells[node].error > layout->tolerance)
            count_case(&tally, TOLERANCE_MISSED, shown->document->ids[node]);
        if (shown->nodes[i].leaf && layout->values[node] == 0)
            count_case(&tally, ZERO_VALUE, shown->document->ids[node]);
    }
    return tally;
}

static void write_warnings(const Tally *tally, Buffer *out) {
    const char *separator = "";
    for (int w = 0; w < WARNINGS; w++) {
        if (!tally->counts[w])
            continue;
        Buffer detail = {0};
        buffer_add_text(&detail, TEXTS[w].detail);
        for (int i = 0; i < NAMED_NODES && tally->ids[w][i]; i++)
            buffer_printf(&detail, "%s%s", i ? ", " : ": ", tally->ids[w][i]);
        if (tally->counts[w] > NAMED_NODES && tally->ids[w][0])
            buffer_printf(&detail, " and %d more", tally->counts[w] - NAMED_NODES);
        buffer_printf(out, "%s{\"code\":\"%s\",\"detail\":", separator, TEXTS[w].code);
        buffer_add_json_string(out, buffer_text(&detail));
        buffer_printf(out, ",\"count\":%d}", tally->counts[w]);
        buffer_free(&detail);
        separator = ",";
    }
}

void answer_list_warnings(const Revision *revision, Buffer *out) {
    Shown shown;
    if (shown_select(&revision->document, revision->layout, &(View){.depth = -1}, &shown,
                     &(Problem){0})) {
        Tally tally = tally_up(&shown);
        for (int w = 0; w < WARNINGS; w++)
            if (tally.counts[w])
                buffer_printf(out, "warning: %s (%d)\n", TEXTS[w].detail, tally.counts[w]);
    }
    free(shown.nodes);
}

/* GeoJSON has the same members but for two names, as RFC 7946 allows foreign ones. */
static void write_json(const Shown *shown, const char *id, int64_t number, bool geojson,
                       Buffer *out) {
    buffer_add_text(out, geojson ? "{\"type\":\"FeatureCollection\",\"id\":" : "{\"id\":");
    if (id)
        buffer_add_json_string(out, id);
    else
        buffer_add_text(out, "null");
    buffer_printf(out, ",\"revision\":%" PRId64 ",\"method\":\"power\",\"%s\":", number,
                  geojson ? "bbox" : "bounds");
    const double bounds[] = {shown->canvas.x0, shown->canvas.y0, shown->canvas.x1,
                             shown->canvas.y1};
    for (int i = 0; i < 4; i++) {
        buffer_add_text(out, i ? "," : "[");
        buffer_add_number(out, bounds[i]);
    }
    buffer_add_text(out, geojson ? "],\"features\":" : "],\"nodes\":");
    (geojson ? features_write : nodes_write)(shown, out);
    Tally tally = tally_up(shown);
    buffer_printf(out, ",\n\"stats\":{\"nodes\":%d,\"error_max\":%.4g},\"warnings\":[",
                  shown->count, tally.error_max);
    write_warnings(&tally, out);
    buffer_add_text(out, "]}\n");
}

static bool write_picture(const Shown *shown, const View *view, const Recipe *recipe, Buffer *out,
                          Problem *problem) {
    Scene scene;
    bool written = scene_build(&scene, shown, view, recipe, problem);
    if (written && view->format == FORMAT_SVG)
        svg_write(&scene, out);
    else if (written)
        written = png_write(&scene, out, problem);
    vt_arena_free(&scene.arena);
    return written;
}

bool answer_write(const Revision *revision, const char *id, int64_t number, const View *view,
                  Buffer *out, Problem *problem) {
    Shown shown;
    bool written = shown_select(&revision->document, revision->layout, view, &shown, problem);
    if (written && view->format >= FORMAT_SVG)
        written = write_picture(&shown, view, &revision->recipe, out, problem);
    else if (written)
        write_json(&shown, id, number, view->format == FORMAT_GEOJSON, out);
    free(shown.nodes);
    return written && (!out->failed || problem_no_memory(problem));
}
