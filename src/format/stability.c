#include "format/stability.h"

#include <math.h>

#include "base/error.h"
#include "base/number.h"
#include "base/path.h"
#include "format/run_folder.h"
#include "table/small_table.h"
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

static size_t column_called(const SmallTable *table, const char *name) {
    for (size_t i = 0; table->rows && i < table->width; i++)
        if (field_is(small_table_cell(table, 0, i), name))
            return i;
    fail("%s has no column '%s'; tts-consensus writes the table of stability", table->path, name);
}

static size_t topic_named(const SmallTable *table, Field name, size_t K) {
    size_t prefix = strlen("topic");
    uint64_t number;
    if (strncmp(name.text, "topic", prefix) != 0 ||
        !parse_count(name.text + prefix, name.length - prefix, &number) || number < 1 || number > K)
        fail("%s: '%.40s' is not one of the %zu topics", table->path, name.text, K);
    return number - 1;
}

static double stability_in(const SmallTable *table, Field cell) {
    double stability = NAN;
    if (!is_missing(cell) &&
        !(parse_real(cell.text, cell.length, &stability) && fabs(stability) <= 1))
        fail("%s: a stability is a number from -1 to 1, and '%.40s' is not", table->path,
             cell.text);
    return stability;
}

double *stability_read(const char *path, size_t K) {
    SmallTable table = small_table_read(open_file_or_in_run(path, RUN_STABILITY), NULL, "\t,;");
    small_table_skip_titles(&table);
    size_t topics = column_called(&table, "topic"), figures = column_called(&table, "stability");
    double *stability = allocate(K, sizeof *stability);
    bool *is_listed = allocate(K, sizeof *is_listed);
    for (size_t row = 1; row < table.rows; row++) {
        size_t k = topic_named(&table, small_table_cell(&table, row, topics), K);
        if (is_listed[k])
            fail("%s has topic%zu twice", table.path, k + 1);
        is_listed[k] = true;
        stability[k] = stability_in(&table, small_table_cell(&table, row, figures));
    }
    for (size_t k = 0; k < K; k++)
        if (!is_listed[k])
            fail("%s has no row for topic%zu; is it of another fit?", table.path, k + 1);
    free(is_listed);
    small_table_free(&table);
    return stability;
}

double *stability_of_run(const char *path, size_t K) {
    char *file = is_folder(path) ? file_in(path, RUN_STABILITY) : NULL;
    double *stability = file ? stability_read(file, K) : NULL;
    free(file);
    return stability;
}
