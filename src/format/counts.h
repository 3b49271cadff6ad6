// Reads and writes counts, binary or TSV, a block of documents at a time.
#ifndef TTS_FORMAT_COUNTS_H
#define TTS_FORMAT_COUNTS_H

#include "base/names.h"
#include "base/options.h"
#include "io/output.h"
#include "model/documents.h"
#include "model/stream_header.h"

// Adds n, p, N and the cutoff to the header, if the counts are thresholded.
void thresholding_record(const Thresholding *thresholding, StreamHeader *header);

// These fields grow as blocks are read, and are complete after the last.
typedef struct {
    Names words;
    StreamHeader history;      // the commands of every stream, and how their input was read
    Thresholding thresholding; // p is 0 if the counts are not thresholded
    uint64_t documents;
    size_t forgotten_words; // the most that `words` held before it was renewed, or 0

    // Set these before reading.
    bool skips_excerpts; // the blocks need none
    bool is_filter;      // each block is wanted at once, and `words` need hold only its stream's
    bool passes_on;      // the same, but `words` is renewed only when it has grown large
    struct CountsSource *source;
} CountsReader;

// `paths` is borrowed. Several files, or several binary streams in one file, are joined: words are
// matched by name, numbered documents count on, and a document whose name an earlier stream had
// gets a suffix.
CountsReader *counts_open(const char *const *paths, size_t count);

// False after the last block. Read to the end before closing: only there is the input checked.
bool counts_read(CountsReader *reader, Documents *block);

void counts_close(CountsReader *reader);

// By name is TSV for an output called *.tsv or *.tsv.gz, and otherwise binary.
enum { COUNTS_BY_NAME = -1, COUNTS_BINARY, COUNTS_TSV };

// The --format option, for a table of options; `format` starts as COUNTS_BY_NAME.
Option counts_format_option(int *format);

typedef struct CountsWriter CountsWriter;

// `words` and `header` are borrowed, and may grow until the writer is closed.
CountsWriter *counts_writer_open(const Invocation *call, int format, const Names *words,
                                 const StreamHeader *header);
void counts_write(CountsWriter *writer, const Documents *block);

// Makes each block go out as soon as it is written, and returns true, if a reader may be waiting
// for it: that is, for binary counts on a pipe.
bool counts_writer_make_live(CountsWriter *writer);

// Whether it can take a block that renews the words.
bool counts_writer_is_binary(const CountsWriter *writer);

void counts_writer_close(CountsWriter *writer);

// The same, but hands the output back still open, to be closed together with others.
Output *counts_writer_finish(CountsWriter *writer);

// The documents' names, as a reader of all the files together gives them. Repeats get a suffix.
Names document_names(const char *const *counts, size_t count);

// The same, and adds the commands that made the counts to `history`.
Names document_names_and_history(const char *const *counts, size_t count, StreamHeader *history);

WordTotals read_word_totals(CountsReader *reader); // reads them to their end

// The reader's blocks, for code that knows nothing of files.
DocumentSource counts_as_source(CountsReader *reader);

#endif
