// Labels of documents: one column of a user's table, or a label a line in the documents' order.
#ifndef TTS_TEXT_LABELS_H
#define TTS_TEXT_LABELS_H

#include "base/names.h"

typedef struct {
    uint32_t label;
    uint32_t next; // the document's next entry, or NO_NAME
} LabelEntry;

// {0} has no label for any document.
typedef struct {
    const char *path;
    Names labels;
    Names documents;  // from labels_read only: every cell that could name one
    uint32_t *firsts; // each document's first entry, or NO_NAME
    LabelEntry *entries;
    size_t count, entry_count; // `count` is of documents
} Labels;

// `column` is a name or a number, or NULL for the first that groups the documents. A document named
// in several rows has several labels. It is an error if none has any.
Labels labels_for(const char *path, const char *column, const Names *documents);
void labels_free(Labels *labels);

// The first entry of the document at `position`, from 0, or NULL if it has no label.
const LabelEntry *labels_at(const Labels *labels, size_t position);

// A rough check for a caller that does not hold the documents' names. labels_read takes the file
// in, labels_expect stops if a list of labels has the wrong length, and labels_of is NULL for a
// document that the file cannot be speaking of.
Labels labels_read(const char *path);
void labels_expect(Labels *labels, size_t documents);
const char *labels_of(const Labels *labels, const char *name, size_t position);

#endif
