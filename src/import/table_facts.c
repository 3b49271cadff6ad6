#include "import/table_facts.h"

enum { NEAR_END = 48, MOST_FACT_ROWS = 256 };

TableFacts table_facts_open(Grid *grid, const TableLayout *layout) {
    const ImportOptions *options = grid->options;
    int lies = options->orientation == AS_FORMAT_HAS_IT ? grid->orientation : options->orientation;
    if (!(lies == DOCUMENTS_IN_ROWS && options->wants_facts) && !options->rank)
        return (TableFacts){0};
    for (size_t c = 0; c < layout->width; c++) {
        char number[NUMBER_ROOM];
        number[format_count(number, c + 1)] = '\0';
        facts_add_column(&grid->rows.facts,
                         layout->has_header ? names_text(&grid->columns.names, c) : number);
    }
    return (TableFacts){.width = layout->width};
}

void keep_row_facts(const TableFacts *facts, Grid *grid, const TableLayout *layout,
                    const Column *columns, const Field *row) {
    for (size_t c = 0, width = facts->width; c < width; c++)
        if (c < NEAR_END || c + NEAR_END >= width || columns[c].texts || !layout->kept[c])
            facts_put(&grid->rows.facts, c, grid->rows.count - 1, row[c]);
}

void keep_column_facts(TableFacts *facts, Grid *grid, size_t width, Field name, const Field *row) {
    if (facts->rows_kept++ >= MOST_FACT_ROWS)
        return;
    size_t column = facts_add_column(&grid->columns.facts, name.text);
    for (size_t c = 0; c < width; c++)
        facts_put(&grid->columns.facts, column, c, row[c]);
}

void drop_name_facts(Grid *grid, const TableLayout *layout) {
    if (layout->id_column < grid->rows.facts.count)
        facts_drop(&grid->rows.facts, layout->id_column);
    if (layout->has_index_corner && grid->rows.facts.count)
        facts_drop(&grid->rows.facts, 0);
}

void drop_counted_facts(Grid *grid) {
    for (size_t j = 0; grid->rows.facts.count && j < grid->columns.count; j++)
        facts_drop(&grid->rows.facts, origin_of(&grid->columns, j));
}
