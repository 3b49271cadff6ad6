// Keeps blocks of documents for a second pass: in memory if they are few, else in $TMPDIR.
#ifndef TTS_STREAM_DOCUMENT_SPOOL_H
#define TTS_STREAM_DOCUMENT_SPOOL_H

#include "base/spool.h"
#include "stream/documents.h"

// {0} is empty.
typedef struct {
    Spool file;
    Buffer newest, record;
    uint64_t position, documents_read;
} DocumentSpool;

void document_spool_add(DocumentSpool *spool, const Documents *block);

// The blocks in the order added. False after the last, and then it starts again from the first.
bool document_spool_next(DocumentSpool *spool, Documents *block);

void document_spool_free(DocumentSpool *spool);

#endif
