#include "format/stability.h"

#include <math.h>
#include <stdio.h>

#include "base/error.h"
#include "base/number.h"
#include "base/path.h"
#include "format/run_folder.h"
#include "format/table_reader.h"
#include "table/table_writer.h"

void put_stability(Output *output, double stability) {
    if (isnan(stability))
        table_put_real(output, stability, 1);
    else
        buffer_format(output_buffer(output), "%.4f\t", stability);
}

void stability_write(Output *output, const double *stability, size_t K) {
    table_put_header(output, "topic\tstability", "", 0);
    for (size_t k = 0; k < K; k++) {
        buffer_format(output_buffer(output), "topic%zu\t", k + 1);
        put_stability(output, stability[k]);
        table_end_row(output);
    }
}

static size_t column_called(const TableReader *table, const char *name) {
    for (size_t i = 0; i < table->field_count; i++)
        if (field_is(table->fields[i], name))
            return i;
    fail("%s has no column '%s'; tts-consensus writes the table of stability",
         lines_name(table->lines), name);
}

static size_t topic_of_row(TableReader *table, size_t column, size_t K) {
    Field name = table_name(table, column);
    size_t prefix = strlen("topic");
    uint64_t number;
    if (strncmp(name.text, "topic", prefix) != 0 ||
        !parse_count(name.text + prefix, name.length - prefix, &number) || number < 1 || number > K)
        lines_fail(table->lines, "'%.40s' is not one of the %zu topics", name.text, K);
    return number - 1;
}

double *stability_read(const char *path, size_t K) {
    TableReader *table = table_open_any(open_file_or_in_run(path, RUN_STABILITY), KIND_CLOUD);
    if (table->column_names.count || !table_next(table))
        fail("%s is not a table of stability, which tts-consensus writes",
             lines_name(table->lines));
    size_t topics = column_called(table, "topic"), figures = column_called(table, "stability");
    double *stability = allocate(K, sizeof *stability);
    bool *is_listed = allocate(K, sizeof *is_listed);
    while (table_next(table)) {
        size_t k = topic_of_row(table, topics, K);
        if (is_listed[k])
            lines_fail(table->lines, "topic%zu is listed twice", k + 1);
        is_listed[k] = true;
        stability[k] = is_missing(table->fields[figures]) ? NAN : table_real(table, figures);
        if (fabs(stability[k]) > 1)
            lines_fail(table->lines, "a stability lies between -1 and 1, and %g does not",
                       stability[k]);
    }
    for (size_t k = 0; k < K; k++)
        if (!is_listed[k])
            fail("%s has no row for topic%zu; is it of another fit?", lines_name(table->lines),
                 k + 1);
    free(is_listed);
    table_close(table);
    return stability;
}

double *stability_of_run(const char *path, size_t K) {
    char *file = is_folder(path) ? file_in(path, RUN_STABILITY) : NULL;
    double *stability = file ? stability_read(file, K) : NULL;
    free(file);
    return stability;
}
