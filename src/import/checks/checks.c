#include "import/checks/checks.h"

#include "base/error.h"
#include "import/checks/checked_axis.h"

static void apply_ignore_and_take(CheckedAxis *axis) {
    Grid *grid = axis->grid;
    const Names *names = axis->names;
    for (size_t i = 0; i < axis->count && (grid->options->ignored.count && names->count); i++)
        if (is_ignored(grid, names_text(names, i)))
            axis->states[i] = LEFT_OUT;
    for (size_t i = 0; i < axis->count && grid->options->taken.count; i++)
        (void)line_is_taken(axis, i); // to note that the name exists
}

static void report_unknown_names(const Grid *grid) {
    const TextList *ignored = &grid->options->ignored, *taken = &grid->options->taken;
    for (size_t i = 0; i < ignored->count; i++) {
        const char *name = ignored->items[i];
        if (names_find(&grid->matched_names, name, strlen(name)) != NO_NAME)
            continue;
        if (grid->is_table)
            fail("%s: there is no column '%s', and no such row", grid->path, name);
        warning("%s: --ignore names '%s', which is no document or word", grid->path, name);
    }
    for (size_t i = 0; i < taken->count; i++)
        if (names_find(&grid->matched_names, taken->items[i], strlen(taken->items[i])) == NO_NAME)
            warning("%s: --take names '%s', which is no row or column", grid->path,
                    taken->items[i]);
}

// Returns which lines stay, or NULL if all do. Lines that go by number keep their numbers.
static bool *lines_kept(const CheckedAxis *axis) {
    if (!memchr(axis->states, LEFT_OUT, axis->count))
        return NULL;
    bool *kept = allocate(axis->count, sizeof *kept);
    Names numbers = {0};
    for (size_t i = 0; i < axis->count; i++) {
        kept[i] = axis->states[i] != LEFT_OUT;
        if (!axis->names->count)
            names_add(&numbers, line_name(axis, i).text, strlen(line_name(axis, i).text));
    }
    if (numbers.count)
        *axis->names = numbers;
    return kept;
}

// Each check sees only the lines that no earlier one flagged, so the order matters: a year or a
// mean would spoil the sums, and a parent taxon would pass for a total.
static void run_checks(CheckedAxis *rows, CheckedAxis *columns) {
    static const struct {
        void (*run)(CheckedAxis *);
        bool only_tables;
    } checks[] = {
        {check_covariates_by_value, true},
        {check_means_and_percentages, true},
        {check_parent_taxa, false},
        {check_total, false},
        {check_subtotals, true},
        {check_unassigned_reads, false},
        {check_total, false}, // again, since a total may not include the unassigned reads
        {check_inexact_total, true},
        {check_covariates_by_name, true},
    };
    CheckedAxis *const axes[] = {columns, rows};
    for (size_t i = 0; i < COUNT_OF(checks); i++)
        for (size_t a = 0; a < COUNT_OF(axes); a++) {
            update_stats(rows);
            if ((rows->grid->is_table || !checks[i].only_tables) && axes[a]->active_count > 1 &&
                axes[a]->other->active_count)
                checks[i].run(axes[a]);
        }
}

void check_grid(Grid *grid) {
    CheckedAxis rows, columns;
    checked_axes_open(grid, &rows, &columns);
    apply_ignore_and_take(&rows);
    apply_ignore_and_take(&columns);
    if (!grid->options->has_borrowed_names)
        report_unknown_names(grid);
    run_checks(&rows, &columns);
    if (grid->is_table)
        require_whole_counts(&rows);
    bool *kept_rows = lines_kept(&rows), *kept_columns = lines_kept(&columns);
    if (kept_rows || kept_columns)
        grid_keep(grid, kept_rows, kept_columns);
    free(kept_rows);
    free(kept_columns);
    checked_axis_close(&rows);
    checked_axis_close(&columns);
}
