#include "import/grid/grid.h"

#include <strings.h>

#include "base/cpu.h"
#include "base/error.h"
#include "base/number.h"
#include "table/table_writer.h"

const char *objection_to(const Grid *grid, double value) {
    if (value < 0)
        return "is negative, which no count can be";
    if (value > (double)MOST_COUNT)
        return "is past the limit of 2^53";
    if (grid->is_table || grid->options->depth || grid->options->round || is_whole(value))
        return NULL;
    return "is not a whole number: proportions and percentages are not counts, and the method "
           "needs each document's size; --depth N scales every document to N, and --round takes "
           "estimated counts";
}

void require_credible_documents(const Grid *grid) {
    enum { SPARE_DOCUMENTS = 5000000 };
    if (grid->rows.count > grid->rows.names.count + SPARE_DOCUMENTS + 10 * grid->cells.count)
        fail("%s claims %zu documents, but has only %zu cell%s for them; is its header right?",
             grid->path, grid->rows.count, grid->cells.count, plural(grid->cells.count));
}

void axis_forget_file(Axis *axis) {
    free(axis->origins);
    axis->origins = NULL;
    annotations_free(&axis->annotations);
}

static uint32_t *keep_on_axis(Axis *axis, const bool *kept) {
    uint32_t *numbers = allocate(axis->count, sizeof *numbers);
    Axis left = {.origins = allocate(axis->count, sizeof *left.origins),
                 .annotations = axis->annotations};
    for (size_t i = 0; i < axis->count; i++) {
        numbers[i] = kept[i] ? (uint32_t)left.count : NO_NAME;
        if (kept[i])
            left.origins[left.count++] = (uint32_t)origin_of(axis, i);
        if (kept[i] && axis->names.count)
            names_add_from(&left.names, &axis->names, i);
    }
    names_free(&axis->names);
    free(axis->origins);
    *axis = left;
    return numbers;
}

static void renumber_block(CellWalk *block, void *context) {
    const uint32_t **numbers = context, *rows = numbers[0], *columns = numbers[1];
    size_t kept = 0;
    for (size_t i = 0; i < block->count; i++) {
        uint32_t row = rows ? rows[block->rows[i]] : block->rows[i],
                 column = columns ? columns[block->columns[i]] : block->columns[i];
        block->rows[kept] = row;
        block->columns[kept] = column;
        block->values[kept] = block->values[i];
        kept += row != NO_NAME && column != NO_NAME;
    }
    block->count = kept;
}

void grid_renumber(Grid *grid, const uint32_t *rows, const uint32_t *columns) {
    cells_change(&grid->cells, renumber_block, (const uint32_t *[]){rows, columns});
}

void grid_keep(Grid *grid, const bool *rows, const bool *columns) {
    uint32_t *row_numbers = rows ? keep_on_axis(&grid->rows, rows) : NULL,
             *column_numbers = columns ? keep_on_axis(&grid->columns, columns) : NULL;
    grid_renumber(grid, row_numbers, column_numbers);
    free(row_numbers);
    free(column_numbers);
}

// The rows and columns that --ignore and --take name.

static bool is_listed(Grid *grid, const TextList *list, const char *name, bool any_case) {
    bool found = false;
    for (size_t i = 0; i < list->count; i++)
        if ((any_case ? strcasecmp : strcmp)(list->items[i], name) == 0) {
            names_add(&grid->matched_names, list->items[i], strlen(list->items[i]));
            found = true;
        }
    return found;
}

// A name that has found its column does not go on to a row that is called the same.
bool is_ignored(Grid *grid, const char *name) {
    return grid->options->ignored.count &&
           names_find(&grid->ignored_columns, name, strlen(name)) == NO_NAME &&
           is_listed(grid, &grid->options->ignored, name, false);
}

bool is_taken_by_name(Grid *grid, const char *name) {
    return is_listed(grid, &grid->options->taken, name, true);
}

bool is_taken(Grid *grid, const char *name) {
    bool all = is_taken_by_name(grid, "*");
    return is_taken_by_name(grid, name) || all;
}

// Checks and adds many cells at once.

VECTORISED static size_t count_zeros(const double *values, size_t count) {
    size_t zeros = 0;
    for (size_t i = 0; i < count; i++)
        zeros += values[i] == 0;
    return zeros;
}

// Adding 2^52 and taking it away again rounds a number that is smaller than that.
VECTORISED static bool are_plain_counts(const double *values, size_t count) {
    size_t plain = 0;
    for (size_t i = 0; i < count; i++)
        plain += (size_t)((values[i] > 0) & (values[i] < 0x1p52) &
                          (values[i] + 0x1p52 - 0x1p52 == values[i]));
    return plain == count;
}

static size_t drop_zeros(uint32_t *across, double *values, size_t count) {
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        uint64_t bits;
        memcpy(&bits, &values[i], sizeof bits);
        across[kept] = across[i];
        memcpy(&values[kept], &bits, sizeof bits);
        kept += bits << 1 != 0;
    }
    return kept;
}

void grid_add_line(Grid *grid, bool is_row, uint32_t line, uint32_t *across, double *values,
                   size_t count) {
    size_t zeros = count_zeros(values, count);
    if (zeros == count)
        return;
    if (zeros)
        count = drop_zeros(across, values, count);
    for (size_t i = are_plain_counts(values, count) ? count : 0; i < count; i++) {
        const char *objection = isfinite(values[i])
                                    ? objection_to(grid, values[i])
                                    : "is missing or infinite, which no count can be";
        if (objection)
            fail("%s: in row %u and column %u%s%s, %.7g %s", grid->path,
                 (is_row ? line : across[i]) + 1, (is_row ? across[i] : line) + 1,
                 grid->part ? " of " : "", grid->part ? grid->part : "", values[i], objection);
    }
    cells_add_line(&grid->cells, is_row, line, across, values, count);
}

// A negative number is no formula, and a backslash before it would make its column text.
static void put_annotation(Output *output, Field text) {
    double number;
    text = trimmed(text);
    if (text.length && *text.text == '-' && parse_real(text.text, text.length, &number)) {
        buffer_add(output_buffer(output), text.text, text.length);
        buffer_add_byte(output_buffer(output), '\t');
        return;
    }
    if (text.length)
        text.text[text.length] = '\0';
    table_put_name(output, text.length ? text.text : "NA");
}

static void put_header(Output *output, const Annotations *annotations, const size_t *shown,
                       size_t count) {
    Names heads = {0};
    DistinctNames distinct = {.names = &heads};
    for (size_t c = 0; c <= count; c++) {
        char *head = c ? (char *)annotations_head(annotations, shown[c - 1]) : "doc";
        uint32_t number = add_distinct(&distinct, (Field){head, strlen(head)});
        table_put_name(output, names_text(&heads, number));
    }
    table_end_row(output);
    distinct_names_finish(&distinct, "the header for --meta-out");
    names_free(&heads);
}

void write_document_annotations(Output *output, Axis *documents) {
    Annotations *annotations = &documents->annotations;
    size_t *shown = allocate(annotations->count, sizeof *shown), count = 0;
    for (size_t column = 0; column < annotations->count; column++)
        if (annotations_head(annotations, column))
            shown[count++] = column;
    put_header(output, annotations, shown, count);
    for (size_t i = 0; count && i < documents->count; i++) {
        if (documents->names.count)
            table_put_name(output, names_text(&documents->names, i));
        else
            table_put_count(output, i + 1);
        for (size_t c = 0; c < count; c++)
            put_annotation(output,
                           annotations_take(annotations, shown[c], origin_of(documents, i)));
        table_end_row(output);
    }
    if (count)
        note("wrote %zu column%s about the documents, from '%.40s' on", count, plural(count),
             annotations_head(annotations, shown[0]));
    free(shown);
}

void drop_counted_annotations(Grid *grid) {
    for (size_t j = 0; grid->rows.annotations.count && j < grid->columns.count; j++)
        annotations_drop(&grid->rows.annotations, origin_of(&grid->columns, j));
}

void name_axis(Axis *axis, Texts names, const Grid *grid) {
    name_by_texts(&axis->names, &names, grid->path);
    texts_free(&names);
}
