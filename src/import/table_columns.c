#include "import/table_columns.h"

#include "base/error.h"

enum { NAMES_LISTED = 8 };

static const char *head_of(const Grid *grid, size_t c) {
    return grid->columns.names.count ? names_text(&grid->columns.names, c) : "";
}

// The text columns also cut the rest into blocks, which the checks go by.
static void drop_text_columns(Grid *grid, TableLayout *layout, const Column *columns,
                              uint32_t *blocks) {
    uint32_t dropped = 0;
    size_t first = 0;
    for (size_t c = 0; c < layout->width; c++) {
        if (layout->kept[c] && is_text_column(&columns[c]) &&
            !is_taken_by_name(grid, head_of(grid, c))) {
            layout->kept[c] = false;
            first = dropped++ ? first : c;
        }
        blocks[c] = dropped + (layout->id_column < c && !layout->id_is_given);
    }
    if (dropped)
        note("left out %u column%s of text, from column %zu%s%.60s", dropped, plural(dropped),
             first + 1, *head_of(grid, first) ? ", " : "", head_of(grid, first));
}

// A column that is all NA or all blank is no document. If it is taken, it is an empty one.
static void drop_void_columns(Grid *grid, TableLayout *layout, Column *columns) {
    Buffer list = {0};
    size_t dropped = 0, missing = 0;
    for (size_t c = 0; c < layout->width; c++) {
        if (!layout->kept[c] || columns[c].numbers || columns[c].texts)
            continue;
        if (is_taken(grid, head_of(grid, c))) {
            free(columns[c].fault.text);
            columns[c].fault.text = NULL;
            continue;
        }
        layout->kept[c] = false;
        missing += columns[c].fault.text != NULL;
        if (dropped++ < NAMES_LISTED)
            buffer_format(&list, "%scolumn %zu%s%.60s", dropped > 1 ? "; " : "", c + 1,
                          *head_of(grid, c) ? ", " : "", head_of(grid, c));
    }
    if (dropped)
        (missing ? warning : note)("%s: left out %zu column%s with no value at all (%s%s); --take "
                                   "NAME keeps one, as zeros",
                                   grid->path, dropped, plural(dropped), buffer_text(&list),
                                   dropped > NAMES_LISTED ? ", ..." : "");
    buffer_free(&list);
}

void settle_columns(Grid *grid, TableLayout *layout, Column *columns, char delimiter) {
    uint32_t *blocks = allocate(layout->width, sizeof *blocks);
    drop_text_columns(grid, layout, columns, blocks);
    drop_void_columns(grid, layout, columns);
    if (!memchr(layout->kept, true, layout->width))
        fail("%s has no column of numbers; if it is text, use tts-count --column", grid->path);
    for (size_t c = 0, kept = 0; c < layout->width; c++)
        if (layout->kept[c])
            blocks[kept++] = blocks[c];
    grid->column_blocks = blocks;
    grid->columns.count = layout->width;
    settle_numbers(grid, columns, layout->width, layout->kept, &grid->columns.names, delimiter);
    grid_keep(grid, NULL, layout->kept);
}
