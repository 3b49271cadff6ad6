// Lineages, one a line: parsed alone, and as a taxonomy for a small matrix.
#include <string.h>

#include "harness.h"
#include "import/taxonomy/lineage.h"
#include "import/taxonomy/taxonomy.h"
#include "io/input.h"
#include "io/lines.h"

static void check_lineage(Field text) {
    Lineage lineage = parse_lineage(text);
    for (int level = 0; level < MOST_LEVELS; level++) {
        Field taxon = lineage.levels[level];
        if (taxon.length && (taxon.text < text.text || taxon.length > text.length ||
                             taxon.text + taxon.length > text.text + text.length))
            abort();
    }
}

// With `as_file`, each line's first field names a word, and the file is read as --taxonomy.
static void read_lineages(const char *path, unsigned mode) {
    static const char *const RANKS[] = {NULL,    "domain",  "phylum", "family",
                                        "genus", "species", "strain", "16"};
    bool as_file = mode & 8;
    ImportOptions options = {.rank = RANKS[mode % 8], .taxonomy = as_file ? path : NULL};
    Grid grid = {path, &options, .has_taxa = true};
    size_t column = annotations_add_column(&grid.columns.annotations, "taxonomy");
    DistinctNames words = {.names = &grid.columns.names};
    Lines *lines = lines_open(input_open(path), NULL);
    size_t length;
    for (char *line; (line = lines_next(lines, &length));) {
        Field text = {copy_text(line), strlen(line)}; // a copy, so that ASan knows its end
        check_lineage(text);
        uint32_t word = add_distinct(&words, (Field){text.text, strcspn(text.text, "\t,;")});
        annotations_put(&grid.columns.annotations, column, word, text);
        grid_add(&grid, 0, word, 1);
    }
    lines_close(lines);
    size_t count = grid.columns.count = grid.columns.names.count;
    grid.rows.count = 1;
    if (!count)
        return;
    apply_taxonomy(&grid);
    if (!grid.columns.count || grid.columns.count > count || cells_tokens(&grid.cells) != count)
        abort();
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    return try_reader(read_lineages, data, size);
}
