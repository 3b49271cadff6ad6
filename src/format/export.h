// Writes counts for other programs and for people: as tokenized text, as a dense table, in the
// sparse formats, or as a summary of their sizes. Documents are always in rows.
#ifndef TTS_FORMAT_EXPORT_H
#define TTS_FORMAT_EXPORT_H

#include "base/names.h"
#include "base/options.h"
#include "format/counts.h"
#include "io/output.h"
#include "model/documents.h"

// A line for each document. White space inside a word becomes an underscore.
void write_as_text(Output *output, const Names *words, const Documents *block);

// A row for each document and a column for each word; the first block brings the header.
void write_as_table(Output *output, const Names *words, const Documents *block);

typedef enum { EXPORT_MTX, EXPORT_UCI, EXPORT_LDAC } ExportFormat;

// These formats hold no names, so those go to files of their own, a name a line. Where a path is
// NULL and the output is a file, the list goes beside it.
typedef struct {
    const char *words, *documents;
} NameFiles;

void export_counts(const Invocation *call, ExportFormat format, NameFiles files, const Names *words,
                   DocumentSpool *documents);

// What tts-cat --summary shows. {0} is empty. Lengths are those before any thresholding.
typedef struct {
    WordTotals totals;
    uint64_t n, length, shortest, longest;
} CountsSummary;

void counts_summary_add(CountsSummary *summary, const Documents *block, size_t word_count);
void counts_summary_write(const CountsSummary *summary, const CountsReader *reader, Output *output);

#endif
