#include "import/formats/entries.h"

static size_t read_size_line(Lines *lines, const char *what, uint64_t limit) {
    char *at = next_entry_line(lines, '\0');
    if (!at)
        lines_fail(lines, "%s is missing; is the file cut short?", what);
    size_t size = parse_size(lines, next_field(&at), what, limit);
    require_line_end(lines, at);
    return size;
}

void read_uci(Lines *lines, Grid *grid) {
    grid->format_says = true;
    grid->rows.count = read_size_line(lines, "the number of documents", MOST_NAMES);
    grid->columns.count = read_size_line(lines, "the number of words", MOST_NAMES);
    read_entries(lines, grid,
                 (EntryLayout){read_size_line(lines, "the number of entries", MOST_COUNT), true});
    lines_close(lines);
}
