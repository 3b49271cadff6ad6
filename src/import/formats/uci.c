// UCI's bag of words: three lines of sizes, and then lines of document, word and count, from 1.
#include "base/number.h"
#include "import/formats/entries.h"
#include "import/formats/source.h"

static size_t read_size_line(Lines *lines, const char *what, uint64_t limit) {
    char *at = next_entry_line(lines, '\0');
    if (!at)
        lines_fail(lines, "%s is missing; is the file cut short?", what);
    size_t size = parse_size(lines, next_field(&at), what, limit);
    require_line_end(lines, at);
    return size;
}

bool is_uci(Source *source) {
    enum { SIZE_LINES = 3 };
    Lines *sample = sample_lines(source);
    bool fits = true;
    for (size_t seen = 0, pairs; fits && seen <= SIZE_LINES; seen++) {
        char *line = next_entry_line(sample, '\0');
        fits = line && count_numbers(line, &pairs) == (seen < SIZE_LINES ? 1 : 3) && !pairs;
    }
    lines_close(sample);
    return fits;
}

void read_uci(Source *source, Grid *grid) {
    Lines *lines = take_lines(source);
    grid->format_says = true;
    grid->rows.count = read_size_line(lines, "the number of documents", MOST_NAMES);
    grid->columns.count = read_size_line(lines, "the number of words", MOST_NAMES);
    read_entries(lines, grid,
                 (EntryLayout){read_size_line(lines, "the number of entries", MOST_COUNT), true});
    lines_close(lines);
}
