#include "import/ending.h"

#include "base/error.h"
#include "base/path.h"

enum { TELLING_VALUES = 8 };

void note_spelling(Spelling *spelling, Field value) {
    const char *point = memchr(value.text, '.', value.length);
    spelling->last_tail = point ? (size_t)(value.text + value.length - point) : 0;
    if (!spelling->alike)
        spelling->tail = spelling->last_tail;
    spelling->alike += spelling->last_tail == spelling->tail;
}

void check_ending(const Lines *lines, const Spelling *spelling, uint64_t count, bool is_rare) {
    if (spelling->tail && spelling->alike == count && count > 1)
        return;
    if (spelling->last_tail < spelling->tail && spelling->alike + 1 == count &&
        count > TELLING_VALUES)
        lines_fail(lines, "the last number is shorter than all the others and has no line end; "
                          "the file is cut short");
    // A gzip file that was cut on its way fails its own check, so it was packed as it is.
    (is_rare && !has_suffix(lines_name(lines), ".gz") ? warning : note)(
        "%s:%zu: the file ends in a number with no line end, so it may be cut short; if it is "
        "whole, add a newline",
        lines_name(lines), lines_number(lines));
}
