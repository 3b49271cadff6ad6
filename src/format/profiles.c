#include "format/profiles.h"

#include "base/error.h"
#include "base/number.h"
#include "format/run_folder.h"
#include "format/topics.h"
#include "io/input.h"
#include "table/header.h"

static bool is_number(Field cell, double *value) {
    if (parse_real(cell.text, cell.length, value))
        return true;
    char text[NUMBER_ROOM], *comma = memchr(cell.text, ',', cell.length);
    if (!comma || cell.length > sizeof text)
        return false;
    memcpy(text, cell.text, cell.length);
    text[comma - cell.text] = '.';
    return parse_real(text, cell.length, value);
}

static bool has_number(const SmallTable *table, size_t column) {
    for (size_t row = 0; row < table->rows; row++)
        if (is_number(small_table_cell(table, row, column), &(double){0}))
            return true;
    return false;
}

// Clusters are often called 0, 1, 2 and so on.
static bool has_header(const SmallTable *table) {
    bool counts_up = table->width > 2;
    double first = 0, value;
    for (size_t column = 1; column < table->width; column++) {
        Field cell = small_table_cell(table, 0, column);
        if (!is_number(cell, &value))
            return cell.length || small_table_seems_headed(table) ||
                   small_table_row_width(table, 0) < table->width;
        first = column == 1 ? value : first;
        counts_up &= (first == 0 || first == 1) && value == first + (double)(column - 1);
    }
    return counts_up || small_table_seems_headed(table);
}

// Fills `columns` with those after `key` that have numbers, and returns their names.
static Names find_profiles(const SmallTable *table, size_t key, size_t *columns) {
    Names names = {0}, labels = default_topic_names(table->width);
    Buffer rest = {0};
    for (size_t column = key + 1; column < table->width; column++) {
        size_t k = names.count;
        const char *name = table->header ? table->header[column].text : "";
        if (!has_number(table, column)) {
            if (*name)
                buffer_format(&rest, "%s'%.40s'", rest.size ? ", " : "", name);
            continue;
        }
        if (add_topic_name(&names, *name ? name : names_text(&labels, k)) < k)
            fail("%s has two columns '%.60s'", table->path, name);
        columns[k] = column;
    }
    if (!names.count)
        fail_wrong_kind(table->path, KIND_UNKNOWN, KIND_TOPICS);
    if (names.count > MOST_TOPICS)
        fail("%s has more topics than the limit of %d", table->path, MOST_TOPICS);
    if (rest.size)
        warning("%s: leaving out %.400s, with no numbers", table->path, buffer_text(&rest));
    buffer_free(&rest);
    names_free(&labels);
    return names;
}

// In 1,234 the comma may part thousands, unless the table shows that it is a decimal one.
static bool may_be_thousands(Field cell) {
    const char *comma = memchr(cell.text, ',', cell.length);
    return comma && *cell.text != '0' && comma - cell.text <= 3 && strlen(comma + 1) == 3 &&
           strspn(comma + 1, "0123456789") == 3;
}

static bool shows_decimal_commas(const SmallTable *table, const size_t *columns, size_t K) {
    for (size_t row = 0; row < table->rows; row++)
        for (size_t k = 0; k < K; k++) {
            Field cell = small_table_cell(table, row, columns[k]);
            if (memchr(cell.text, ',', cell.length) && !may_be_thousands(cell))
                return true;
        }
    return false;
}

// An empty cell is a word that the topic lacks. A mark that may part thousands is refused.
static void read_values(const SmallTable *table, const size_t *columns, Topics *topics) {
    size_t K = topics->names.count;
    bool has_decimal_commas = shows_decimal_commas(table, columns, K);
    topics->probabilities = matrix_new(table->rows, K);
    for (size_t row = 0; row < table->rows; row++) {
        double *values = matrix_row(&topics->probabilities, row);
        for (size_t i = table->width; i < small_table_row_width(table, row); i++)
            if (small_table_cell(table, row, i).length)
                fail("%s: the row of '%.60s' has more cells than the others", table->path,
                     names_text(&topics->words, row));
        for (size_t k = 0; k < K; k++) {
            Field cell = small_table_cell(table, row, columns[k]);
            bool is_doubtful =
                has_decimal_commas ? strchr(cell.text, '.') != NULL : may_be_thousands(cell);
            if (cell.length && (!is_number(cell, &values[k]) || values[k] < 0 || is_doubtful))
                fail("%s: '%.60s' has '%.40s' in '%.60s', where a count or a proportion is wanted",
                     table->path, names_text(&topics->words, row), cell.text,
                     names_text(&topics->names, k));
        }
    }
}

// Unlike a list, a table of numbers has no record that could pass for a title.
static void skip_titles(SmallTable *table) {
    for (; table->width > 1 && table->rows > 1; table->rows--, table->first_row++) {
        Row top = {small_table_cell_at(table, 0, 0), small_table_row_width(table, 0)};
        if (!is_title(top, table->width))
            return;
    }
}

static Topics profiles_of_table(SmallTable *table) {
    skip_titles(table);
    if (table->width < 2)
        fail_wrong_kind(table->path, KIND_UNKNOWN, KIND_TOPICS);
    if (has_header(table))
        small_table_take_header(table);
    size_t key = table->width > 2 && small_table_is_index(table, 0) && !has_number(table, 1),
           *columns = allocate(table->width, sizeof *columns);
    Topics topics = {.names = find_profiles(table, key, columns)};
    DistinctNames words = {.names = &topics.words};
    for (size_t row = 0; row < table->rows; row++)
        add_distinct(&words, small_table_cell(table, row, key));
    distinct_names_finish(&words, table->path);
    read_values(table, columns, &topics);
    free(columns);
    return topics;
}

// Counts and percentages sum to anything, but proportions that fall short have lost rows.
static bool look_cut_short(const Matrix *values) {
    static const double ROUNDING = 0.01;
    double *sums = matrix_column_sums(values);
    bool are_proportions = true, falls_short = false;
    for (size_t k = 0; k < values->columns; k++) {
        are_proportions &= sums[k] < 1 + ROUNDING;
        falls_short |= sums[k] < 1 - ROUNDING;
    }
    free(sums);
    return are_proportions && falls_short;
}

Topics profiles_read(const char *path) {
    Input *input = open_file_or_in_run(path, RUN_TOPICS);
    input_require_content(input);
    TableReader *table = table_open_head(input, NULL, KIND_TOPICS);
    char *source = copy_text(lines_name(table->lines));
    bool is_declared = table->ours;
    Topics topics;
    if (table->kind == KIND_UNKNOWN) {
        SmallTable whole = table_read_whole(table, USUAL_DELIMITERS " ");
        topics = profiles_of_table(&whole);
        small_table_free(&whole);
    } else {
        table_require_kind(table, KIND_TOPICS);
        topics = topics_read_unscaled(table);
        table_close(table);
    }
    topics_rescale(&topics, source, is_declared || look_cut_short(&topics.probabilities));
    free(source);
    return topics;
}
