// Blei's LDA-C: a line for each document, "M word:count ...", with M pairs and words from 0.
#include "import/formats/entries.h"
#include "import/formats/source.h"

static void read_document(Lines *lines, Grid *grid, char *at, DecimalPattern *spelling,
                          uint64_t *values) {
    size_t promised = parse_size(lines, next_field(&at), "the number of pairs", MOST_NAMES),
           found = 0;
    for (Field pair; (pair = next_field(&at)).length; found++) {
        char *colon = memchr(pair.text, ':', pair.length);
        if (!colon)
            lines_fail(lines, "'%.*s' is not a pair like 12:3", (int)smaller(pair.length, 40),
                       pair.text);
        size_t word = parse_size(lines, (Field){pair.text, (size_t)(colon - pair.text)},
                                 "a word's index", MOST_NAMES - 1);
        grid->columns.count = larger(grid->columns.count, word + 1);
        grid_add(grid, (uint32_t)grid->rows.count, (uint32_t)word,
                 parse_value(lines, grid, (Field){colon + 1, (size_t)(at - colon - 1)}, spelling));
        ++*values;
        if (found + 1 == promised && ends_abruptly(lines, at))
            check_ending(lines, spelling, *values, true);
    }
    if (found != promised)
        lines_fail(lines, "the line promises %zu pairs and has %zu", promised, found);
    if (++grid->rows.count > MOST_NAMES)
        lines_fail(lines, "more documents than the limit of %u", MOST_NAMES);
}

// Empty documents, each a lone 0, may come before the first pair.
bool is_ldac(Source *source) {
    Lines *sample = sample_lines(source);
    size_t pairs = 0;
    bool fits = true;
    for (size_t seen = 0; fits && !pairs && seen < SAMPLE_ROWS; seen++) {
        char *line = next_entry_line(sample, '\0');
        fits = line && count_numbers(line, &pairs) == 1;
    }
    lines_close(sample);
    return fits && pairs;
}

void read_ldac(Source *source, Grid *grid) {
    Lines *lines = take_lines(source);
    grid->format_says = true;
    grid->first_index = 0;
    DecimalPattern spelling = {0};
    uint64_t values = 0;
    for (char *line; (line = next_entry_line(lines, '\0'));)
        read_document(lines, grid, line, &spelling, &values);
    lines_close(lines);
}
