// Writes counts, binary or TSV, a block at a time.
#ifndef TTS_STREAM_COUNTS_WRITER_H
#define TTS_STREAM_COUNTS_WRITER_H

#include "base/names.h"
#include "base/options.h"
#include "stream/documents.h"
#include "stream/metadata.h"
#include "stream/output.h"

// By name is TSV for an output called *.tsv or *.tsv.gz, and otherwise binary.
enum { COUNTS_BY_NAME = -1, COUNTS_BINARY, COUNTS_TSV };

// The --format option, for a table of options; `format` starts as COUNTS_BY_NAME.
Option counts_format_option(int *format);

typedef struct CountsWriter CountsWriter;

// `words` and `metadata` are borrowed, and may grow until the writer is closed.
CountsWriter *counts_writer_open(const Invocation *call, int format, const Names *words,
                                 const Metadata *metadata);
void counts_write(CountsWriter *writer, const Documents *block);
void counts_writer_close(CountsWriter *writer);

// The same, but hands the output back still open, to be closed together with others.
Output *counts_writer_finish(CountsWriter *writer);

#endif
