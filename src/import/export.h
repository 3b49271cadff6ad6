// Writes counts in other programs' formats, with documents in rows.
#ifndef TTS_IMPORT_EXPORT_H
#define TTS_IMPORT_EXPORT_H

#include "base/names.h"
#include "base/options.h"
#include "stream/document_spool.h"

typedef enum { EXPORT_MTX, EXPORT_UCI, EXPORT_LDAC } ExportFormat;

// These formats hold no names, so those go to files of their own, a name a line. Where a path is
// NULL and the output is a file, the list goes beside it.
typedef struct {
    const char *words, *documents;
} NameFiles;

void export_counts(const Invocation *call, ExportFormat format, NameFiles files, const Names *words,
                   DocumentSpool *documents);

#endif
