// Labels of documents: one column of a user's table, or a label a line in the documents' order.
#ifndef TTS_TABLE_LABELS_H
#define TTS_TABLE_LABELS_H

#include "table/metadata.h"

typedef struct {
    uint32_t label;
    uint32_t next; // the document's next entry, or NO_NAME
} LabelEntry;

// {0} has no label for any document.
typedef struct {
    Names labels;
    uint32_t *firsts; // each document's first entry, or NO_NAME
    LabelEntry *entries;
    size_t count, entry_count; // `count` is of documents
    size_t column;             // of the table, that they are from
} Labels;

// `column` is a name or a number, or NULL for the first that groups the documents. A document named
// in several rows has several labels. It is an error if none has any.
Labels labels_in(const MetadataTable *metadata, const char *column, const Names *documents);
Labels labels_for(const char *path, const MetadataOptions *options, const char *column,
                  const Names *documents);
void labels_free(Labels *labels);

// The first entry of the document at `position`, from 0, or NULL if it has no label.
const LabelEntry *labels_at(const Labels *labels, size_t position);

#endif
