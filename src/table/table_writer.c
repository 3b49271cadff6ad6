#include "table/table_writer.h"

#include "base/escape.h"
#include "base/number.h"

// Each cell is written with a tab after it; the end of the row replaces the last.

void table_put_header(Output *output, const char *names, const char *prefix, size_t numbered) {
    Buffer *buffer = output_buffer(output);
    buffer_add_text(buffer, names);
    for (size_t i = 1; i <= numbered; i++)
        buffer_format(buffer, "\t%s%zu", prefix, i);
    buffer_add_byte(buffer, '\n');
}

static void guard_formula(Buffer *row, const char *name) {
    if (starts_formula(name))
        buffer_add_byte(row, '\\');
}

void table_add_name(Buffer *row, const char *name) {
    guard_formula(row, name);
    add_escaped(row, name);
    buffer_add_byte(row, '\t');
}

void table_put_name(Output *output, const char *name) {
    table_add_name(output_buffer(output), name);
}

void table_put_visible(Output *output, const char *name) {
    guard_formula(output_buffer(output), name);
    add_visible(output_buffer(output), name);
    buffer_add_byte(output_buffer(output), '\t');
}

// Only a value that needs a guard is escaped, since a reader of metadata undoes no other escape.
void table_put_value(Output *output, const char *value) {
    Buffer *buffer = output_buffer(output);
    size_t length = strlen(value);
    bool has_quote = false;
    char *cell = buffer_room(buffer, length);
    for (size_t i = 0; i < length; i++) {
        cell[i] = (char)(value[i] == '\t' || value[i] == '\r' || value[i] == '\n' ? ' ' : value[i]);
        has_quote |= value[i] == '"';
    }
    cell[length] = '\0';
    if (has_quote || (starts_formula(cell) && cell[1] && !parse_real(cell, length, &(double){0}))) {
        char *text = copy_text(cell);
        table_put_name(output, text);
        free(text);
        return;
    }
    buffer->size += length;
    buffer_add_byte(buffer, '\t');
}

void table_put_count(Output *output, uint64_t count) {
    Buffer *buffer = output_buffer(output);
    buffer->size += format_count(buffer_room(buffer, NUMBER_ROOM), count);
    buffer_add_byte(buffer, '\t');
}

void table_put_real(Output *output, double value, int digits) {
    table_put_reals(output, &value, 1, digits);
}

void table_put_reals(Output *output, const double *values, size_t count, int digits) {
    Buffer *buffer = output_buffer(output);
    buffer->size += format_reals(buffer_room(buffer, count * NUMBER_ROOM), values, count, digits);
}

void table_end_row(Output *output) {
    Buffer *buffer = output_buffer(output);
    buffer->bytes[buffer->size - 1] = '\n';
    output_drain(output);
}

typedef struct {
    size_t count, rows_a_piece;
    RowWriter *put_row;
    const void *context;
} Rows;

static void put_piece(Output *piece, size_t index, const void *context) {
    const Rows *rows = context;
    for (size_t row = index * rows->rows_a_piece;
         row < smaller((index + 1) * rows->rows_a_piece, rows->count); row++) {
        rows->put_row(piece, row, rows->context);
        table_end_row(piece);
    }
}

void table_put_rows(Output *output, size_t count, size_t width, RowWriter *put_row,
                    const void *context) {
    enum { CELLS_A_PIECE = 1 << 14 };
    Rows rows = {count, CELLS_A_PIECE / width + 1, put_row, context};
    output_pieces(output, round_up(count, rows.rows_a_piece) / rows.rows_a_piece, put_piece, &rows);
}

void table_begin(Output *output, Kind kind, const StreamHeader *header) {
    buffer_format(output_buffer(output), "# kind: %s\n# format-version: %d\n", kind_name(kind),
                  FORMAT_VERSION);
    stream_header_format(header, 0, "# ", output_buffer(output));
}
