// Buffered output, plain or gzip. Only output_close writes the gzip trailer, so the output of a
// tool that fails is never mistaken for a whole one.
#ifndef TTS_IO_OUTPUT_H
#define TTS_IO_OUTPUT_H

#include <stdbool.h>

#include "base/buffer.h"

typedef struct Output Output;

// What is written decides the default on standard output: gzip for tables and binary streams
// (but plain, and refused, on a terminal), plain for reports. TTS_PLAIN=1 makes tables plain.
typedef enum { OUTPUT_TABLE, OUTPUT_BINARY, OUTPUT_REPORT } OutputKind;

// NULL or "-" is standard output. A file is gzip'd if its name ends in .gz. Stops with an error if
// it cannot be written, or is an input or another output of this process.
Output *output_open(const char *path, OutputKind kind, bool plain);
void output_close(Output *output);

// The rule by which output_open treats standard output. It warns if the gzip would go into a file
// whose name says that it is text.
bool standard_output_gets_gzip(OutputKind kind, bool plain);

bool output_is_pipe(const Output *output);

// Closes outputs that belong together, skipping NULLs. No file is replaced until all are written.
void outputs_close(Output *const *outputs, size_t count);

// Ends the stream ahead of closing, so that the next stage need not wait. A file is still put in
// place only when it is closed.
void output_finish(Output *output);

// Append to this buffer, and call output_drain now and then.
Buffer *output_buffer(Output *output);
void output_drain(Output *output);

// Sends what has been written, if a reader may be waiting for it. A gzip file is left alone, so
// that its bytes do not depend on when this is called.
void output_flush(Output *output);

void output_write(Output *output, const void *bytes, size_t size);

// The same, for bytes that would hardly compress. They go into a gzip file as they are.
void output_write_dense(Output *output, const void *bytes, size_t size);

// Writes `count` pieces in order, each made by `make` and compressed on whichever thread is free.
// `make` gets an output of its own, which it may write to in any way but must not close.
typedef void PieceMaker(Output *piece, size_t index, const void *context);
void output_pieces(Output *output, size_t count, PieceMaker *make, const void *context);

// A second output that goes with the first, as a list of words goes with a matrix. Unless the user
// names it, it lies beside the first. The user may not know of that name, so a file that has it is
// replaced only if an earlier run of the tool made it.

typedef struct {
    const char *option, *given; // the option that names the file, and its value or NULL
    const char *extension;      // is added to the name of the first output
    OutputKind kind;            // a table names the command that made it; a report cannot
} Companion;

// `first` is the path of the first output. Returns NULL if the file was not asked for and `first`
// is a stream, which nothing can lie beside.
Output *companion_open(const Companion *companion, const char *first);

#endif
