#include "format/stability.h"

#include <math.h>

#include "base/error.h"
#include "base/escape.h"
#include "base/number.h"
#include "base/path.h"
#include "format/run_folder.h"
#include "model/topic_names.h"
#include "table/small_table.h"
#include "table/table_writer.h"

void put_stability(Output *output, double stability) {
    if (isnan(stability))
        table_put_real(output, stability, 1);
    else
        buffer_format(output_buffer(output), "%.4f\t", stability);
}

void stability_write(Output *output, const double *stability, const Names *topics) {
    table_put_header(output, "topic\tstability", "", 0);
    for (size_t k = 0; k < topics->count; k++) {
        table_put_name(output, names_text(topics, k));
        put_stability(output, stability[k]);
        table_end_row(output);
    }
}

static size_t column_called(const SmallTable *table, const char *name) {
    for (size_t i = 0; table->rows && i < table->width; i++)
        if (field_is(small_table_cell(table, 0, i), name))
            return i;
    fail("%s has no column '%s'; tts-consensus writes the table of stability", table->path, name);
}

// The table may still list topics that have since been cut or renamed, unless none has been.
static Names listed_topics(const SmallTable *table, size_t column, const Names *topics) {
    Names listed = {0};
    bool are_as_fitted = has_default_names(topics);
    for (size_t row = 1; row < table->rows; row++) {
        Field name = small_table_cell(table, row, column);
        if (name.length)
            unescape(name.text, name.length);
        uint32_t number = add_topic_name(&listed, name.text);
        if (are_as_fitted && names_find_from(topics, &listed, number) == NO_NAME)
            fail("%s: '%.40s' is not one of the %zu topics", table->path, name.text, topics->count);
        if (number + 1 < row)
            fail("%s has %.60s twice", table->path, name.text);
    }
    return listed;
}

static double stability_in(const SmallTable *table, Field cell) {
    double stability = NAN;
    if (!is_missing(cell) &&
        !(parse_real(cell.text, cell.length, &stability) && fabs(stability) <= 1))
        fail("%s: a stability is a number from -1 to 1, and '%.40s' is not", table->path,
             cell.text);
    return stability;
}

double *stability_read(const char *path, const Names *topics) {
    SmallTable table = small_table_read(open_file_or_in_run(path, RUN_STABILITY), NULL, "\t,;");
    small_table_skip_titles(&table);
    size_t names = column_called(&table, "topic"), figures = column_called(&table, "stability");
    Names listed = listed_topics(&table, names, topics);
    uint32_t *rows = allocate(topics->count, sizeof *rows);
    double *stability = allocate(topics->count, sizeof *stability);
    trace_topics(topics, &listed, rows);
    for (size_t k = 0; k < topics->count; k++) {
        if (rows[k] == NO_NAME)
            fail("%s has no row for %.60s; is it of another fit?", table.path,
                 names_text(topics, k));
        stability[k] = stability_in(&table, small_table_cell(&table, rows[k] + 1, figures));
    }
    free(rows);
    names_free(&listed);
    small_table_free(&table);
    return stability;
}

double *stability_of_run(const char *path, const Names *topics) {
    char *file = is_folder(path) ? file_in(path, RUN_STABILITY) : NULL;
    double *stability = file ? stability_read(file, topics) : NULL;
    free(file);
    return stability;
}
