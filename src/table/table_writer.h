// The one way to write a table. A row is any number of cells and then table_end_row.
#ifndef TTS_TABLE_TABLE_WRITER_H
#define TTS_TABLE_TABLE_WRITER_H

#include <stdint.h>

#include "io/file_type.h"
#include "io/output.h"
#include "model/stream_header.h"

// Writes the kind, the format version and the stream's header. The header row comes next.
void table_begin(Output *output, Kind kind, const StreamHeader *header);

// Writes a header row: `names`, which are separated by tabs, then prefix1 ... prefixN.
void table_put_header(Output *output, const char *names, const char *prefix, size_t numbered);

void table_put_name(Output *output, const char *name);
void table_put_visible(Output *output, const char *name); // for tables that a person reads
void table_put_value(Output *output, const char *value);  // of metadata, or a name of its columns
void table_put_count(Output *output, uint64_t count);
void table_put_real(Output *output, double value, int digits); // NaN is written NA
void table_put_reals(Output *output, const double *values, size_t count, int digits);
void table_end_row(Output *output);

// The cell of table_put_name, for a row that is made apart from its output.
void table_add_name(Buffer *row, const char *name);

// Writes `count` rows of about `width` cells on all threads. `put_row` writes a row's cells, and
// does not end it.
typedef void RowWriter(Output *output, size_t row, const void *context);
void table_put_rows(Output *output, size_t count, size_t width, RowWriter *put_row,
                    const void *context);

#endif
