#include "api/warnings.h"

static const struct {
    const char *code, *detail;
} TEXTS[WARNING_CODES] = {
    [WARNING_NO_VALUES] = {"no_values", "no leaf has a value, so each counts 1"},
    [WARNING_ZERO_VALUE] = {"zero_value", "leaves of value 0, or of none, have no cell"},
    [WARNING_LARGE_INTEGER] = {"large_integer",
                               "the body has an integer past 64 bits, so all its numbers were read "
                               "as doubles; send long ids and data as strings"},
    [WARNING_TOLERANCE_MISSED] = {"tolerance_missed",
                                  "these cells are too small for the digits of their coordinates, "
                                  "and miss the tolerance"},
};

void warnings_add(Warnings *warnings, WarningCode code, const char *node) {
    int32_t index = warnings->counts[code]++;
    if (index < NAMED_NODES)
        warnings->nodes[code][index] = node;
}

void warnings_write(const Warnings *warnings, Buffer *out) {
    const char *separator = "";
    buffer_add_text(out, "[");
    for (int code = 0; code < WARNING_CODES; code++) {
        int32_t count = warnings->counts[code];
        if (!count)
            continue;
        Buffer detail = {0};
        buffer_add_text(&detail, TEXTS[code].detail);
        for (int i = 0; i < NAMED_NODES && warnings->nodes[code][i]; i++)
            buffer_printf(&detail, "%s%s", i ? ", " : ": ", warnings->nodes[code][i]);
        if (count > NAMED_NODES && warnings->nodes[code][0])
            buffer_printf(&detail, " and %d more", count - NAMED_NODES);
        buffer_printf(out, "%s{\"code\":\"%s\",\"detail\":", separator, TEXTS[code].code);
        buffer_add_json_string(out, buffer_text(&detail));
        buffer_printf(out, ",\"count\":%d}", count);
        buffer_free(&detail);
        separator = ",";
    }
    buffer_add_text(out, "]");
}
