#include "report/plot.h"

#include "base/error.h"
#include "base/number.h"
#include "stream/run_file.h"

double plotted_number(const TableReader *table, size_t column) {
    if (column >= table->field_count)
        lines_fail(table->lines, "the row has no column %zu", column + 1);
    Field field = trimmed(table->fields[column]);
    double number;
    if (!parse_real(field.text, field.length, &number))
        lines_fail(table->lines, "'%.60s' in column %zu is not a number", field.text, column + 1);
    return number;
}

// Whether the current row begins with these names, which spaces separate.
static bool begins_with(const TableReader *table, const char *names) {
    for (size_t i = 0; *names; i++) {
        size_t length = strcspn(names, " ");
        if (i == table->field_count || table->fields[i].length != length ||
            memcmp(table->fields[i].text, names, length) != 0)
            return false;
        names += length + (names[length] == ' ');
    }
    return true;
}

void plot_table(const char *path, CloudView view, Picture *picture) {
    TableReader *table = table_open_any(open_file_or_in_run(path, "cloud.tsv.gz"), KIND_CLOUD);
    // Only a cloud is a stream whose header the reader knows; the others' come as a first row.
    bool has_row = !table->header.count && table_next(table);
    if (table->kind == KIND_CLOUD && table->header.count)
        plot_cloud(table, view, picture);
    else if (has_row && begins_with(table, "k eigenvalue"))
        plot_scree(table, picture);
    else if (has_row && begins_with(table, "kind K topic to_K to_topic weight out in path"))
        plot_flow(table, picture);
    else
        fail("%s is not a cloud, nor from tts-scree or tts-align", lines_name(table->lines));
    table_close(table);
}
