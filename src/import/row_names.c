#include "import/row_names.h"

#include <math.h>

#include "base/error.h"

// With fewer rows than this, distinct numbers in a column are no sign that they are names.
enum { TELLING_ROWS = 8, LEAST_ID = 100 };

void row_names_add(RowNames *names, const TableLayout *layout, const Field *row) {
    if (layout->id_is_given) {
        Field name = row[layout->id_column == SIZE_MAX ? 0 : layout->id_column];
        buffer_add(&names->columns[0], name.text, name.length + 1);
        return;
    }
    for (size_t c = 0; c < smaller(NAME_CANDIDATES, layout->width); c++)
        buffer_add(&names->columns[c], row[c].text, row[c].length + 1);
}

typedef struct {
    size_t distinct;
    bool all_differ, runs_on, is_index; // the last: it runs on by ones from 0 or 1
    double least;
} Spread;

// The last row may be one of totals, whose name is no part of an index.
static Spread spread_of(const Buffer *column, size_t rows) {
    Names distinct = {0};
    size_t steps = 0, row = 0;
    double first = NAN, last = NAN, least = INFINITY;
    for (char *name = column->bytes; row < rows; name += strlen(name) + 1, row++) {
        Cell cell = read_cell((Field){name, strlen(name)});
        names_add(&distinct, name, strlen(name));
        bool is_number = cell.kind == CELL_NUMBER;
        steps += is_number ? cell.value == last + 1 : row + 1 == rows && row > 1;
        last = is_number ? cell.value : NAN;
        first = row ? first : last;
        least = fmin(least, last);
    }
    Spread spread = {distinct.count, distinct.count == rows, steps + 1 == rows,
                     steps + 1 == rows && first <= 1, least};
    names_free(&distinct);
    return spread;
}

typedef struct {
    const RowNames *names;
    const TableLayout *layout;
    const Column *columns;
    Grid *grid;
} Choice;

static Field head_of(const Choice *choice, size_t c) {
    const Names *heads = &choice->grid->columns.names;
    return heads->count ? (Field){(char *)names_text(heads, c), names_length(heads, c)}
                        : (Field){"?", 1};
}

static Spread spread_at(const Choice *choice, size_t c) {
    return spread_of(&choice->names->columns[c], choice->grid->rows.count);
}

// Whether a later column could name the rows: by texts that all differ, or by numbers that do and
// that its head calls ids.
static bool could_name(const Choice *choice, size_t c) {
    Field head = head_of(choice, c);
    if (c + 1 >= choice->layout->width || !choice->layout->kept[c] ||
        is_taken_by_name(choice->grid, head.text))
        return false;
    bool is_text = is_text_column(&choice->columns[c]);
    if (!is_text && !is_name_corner(head))
        return false;
    Spread spread = spread_at(choice, c);
    bool says_id = head.length > 1 && field_is((Field){head.text + head.length - 2, 2}, "id");
    return spread.all_differ &&
           (is_text || (says_id && (spread.least >= LEAST_ID || spread.runs_on)) ||
            (spread.least >= LEAST_ID && spread.runs_on && choice->grid->rows.count > 2));
}

// A first column of text names the rows. One of numbers does if they run on by ones; if they are
// merely all different, the user must say.
static bool first_column_names_rows(const Choice *choice) {
    Grid *grid = choice->grid;
    if (choice->columns[0].texts)
        return true;
    Spread spread = spread_at(choice, 0);
    if (!spread.all_differ || is_taken(grid, head_of(choice, 0).text))
        return false;
    if (grid->rows.count >= TELLING_ROWS && spread.runs_on) {
        note("naming the rows by the first column, whose numbers run on by ones; --id-column none "
             "takes it as counts");
        return true;
    }
    if (grid->rows.count >= TELLING_ROWS)
        fail("%s: the first column's numbers are all different, so they could be counts or the "
             "rows' names; give --id-column 1 or --id-column none",
             grid->path);
    warning(
        "%s: taking the first column%s%.60s as counts; if it names the rows, give --id-column 1",
        grid->path, grid->columns.names.count ? ", " : "",
        grid->columns.names.count ? head_of(choice, 0).text : "");
    return false;
}

// The names may stand behind an index that pandas or R added, behind the outer level of an index
// of two, or behind a few numbers that are no counts. Returns 0 if they do not.
static size_t later_names(const Choice *choice) {
    const TableLayout *layout = choice->layout;
    if (!could_name(choice, 1) && !could_name(choice, 2))
        return 0;
    size_t c = could_name(choice, 1) ? 1 : 2;
    Spread first = spread_at(choice, 0);
    bool is_text = is_text_column(&choice->columns[c]);
    if (layout->has_index_corner && !isinf(first.least) &&
        (first.is_index || is_name_corner(head_of(choice, c))))
        return c == 1 || is_index_corner(head_of(choice, 1)) || spread_at(choice, 1).is_index ? c
                                                                                              : 0;
    bool are_counts = layout->id_is_open && !choice->columns[0].texts && !first.all_differ;
    if (are_counts)
        return is_text && layout->width > 2 * c + 1 ? c : 0;
    return is_text && 3 * first.distinct <= 2 * choice->grid->rows.count ? c : 0;
}

void row_names_finish(RowNames *names, TableLayout *layout, const Column *columns, Grid *grid) {
    Choice choice = {names, layout, columns, grid};
    size_t later = layout->id_is_given ? 0 : later_names(&choice);
    if (later) {
        (is_text_column(&columns[later]) ? note : warning)(
            "naming the rows by column %zu, '%.60s'; --id-column names another", later + 1,
            head_of(&choice, later).text);
        layout->id_column = later;
    } else if (layout->id_is_open && layout->kept[0] && first_column_names_rows(&choice)) {
        layout->id_column = 0;
    }
    if (layout->id_column != SIZE_MAX) {
        layout->kept[layout->id_column] = false;
        DistinctNames distinct = {.names = &grid->rows.names};
        const Buffer *column = &names->columns[later];
        for (char *name = column->bytes; name < column->bytes + column->size;
             name += strlen(name) + 1)
            add_distinct(&distinct, (Field){name, strlen(name)});
        distinct_names_finish(&distinct, grid->path);
    }
    for (size_t c = 0; c < NAME_CANDIDATES; c++)
        buffer_free(&names->columns[c]);
}
