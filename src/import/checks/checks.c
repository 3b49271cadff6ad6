#include "import/checks/checks.h"

#include "base/error.h"

static void obey_ignore(Side *side) {
    Grid *grid = side->grid;
    const Names *names = &side->axis->names;
    for (size_t i = 0; i < side->count && (grid->options->ignored.count && names->count); i++)
        if (is_ignored(grid, names_text(names, i)))
            side->verdicts[i] = LEFT_OUT;
    for (size_t i = 0; i < side->count && grid->options->taken.count; i++)
        (void)line_is_taken(side, i); // to note that the name exists
}

static void report_unknown_names(const Grid *grid) {
    const TextList *ignored = &grid->options->ignored, *taken = &grid->options->taken;
    for (size_t i = 0; i < ignored->count; i++) {
        const char *name = ignored->items[i];
        if (names_find(&grid->met, name, strlen(name)) != NO_NAME)
            continue;
        if (grid->is_table)
            fail("%s: there is no column '%s', and no such row", grid->path, name);
        warning("%s: --ignore names '%s', which is no document or word", grid->path, name);
    }
    for (size_t i = 0; i < taken->count; i++)
        if (names_find(&grid->met, taken->items[i], strlen(taken->items[i])) == NO_NAME)
            warning("%s: --take names '%s', which is no row or column", grid->path,
                    taken->items[i]);
}

// Returns which lines stay, or NULL if all do. Lines that go by number keep their numbers.
static bool *lines_kept(const Side *side) {
    if (!memchr(side->verdicts, LEFT_OUT, side->count))
        return NULL;
    bool *kept = allocate(side->count, sizeof *kept);
    Names numbers = {0};
    for (size_t i = 0; i < side->count; i++) {
        kept[i] = side->verdicts[i] != LEFT_OUT;
        if (!side->axis->names.count)
            names_add(&numbers, line_name(side, i).text, strlen(line_name(side, i).text));
    }
    if (numbers.count)
        side->axis->names = numbers;
    return kept;
}

// Each check sees only the lines that the earlier ones trusted, so the order matters: a year or a
// mean would spoil the sums, and a parent taxon would pass for a total.
static void look_for_signs(Side *rows, Side *columns) {
    typedef void Check(Side *);
    static const struct {
        Check *run;
        bool only_tables;
    } checks[] = {{check_metadata, true}, {check_derived, true},   {check_ranks, false},
                  {check_total, false},   {check_subtotals, true}, {check_summaries, false},
                  {check_total, false},   {check_bound, true},     {check_strangers, true}};
    for (size_t i = 0; i < COUNT_OF(checks); i++)
        for (Side *side = columns; side; side = side == columns ? rows : NULL) {
            survey(rows);
            if ((rows->grid->is_table || !checks[i].only_tables) && side->trusted > 1 &&
                side->cross->trusted)
                checks[i].run(side);
        }
}

void check_grid(Grid *grid) {
    Side rows, columns;
    sides_open(grid, &rows, &columns);
    obey_ignore(&rows);
    obey_ignore(&columns);
    if (!grid->options->has_borrowed_names)
        report_unknown_names(grid);
    look_for_signs(&rows, &columns);
    if (grid->is_table)
        require_whole_counts(&rows);
    bool *kept_rows = lines_kept(&rows), *kept_columns = lines_kept(&columns);
    if (kept_rows || kept_columns)
        grid_keep(grid, kept_rows, kept_columns);
    free(kept_rows);
    free(kept_columns);
    side_close(&rows);
    side_close(&columns);
}
