// Labels of documents, from a user's file: either a label a line, in the documents' order; or rows
// of a document's name and a label, separated by a tab or, in a .csv file, as CSV.
#ifndef TTS_TEXT_LABELS_H
#define TTS_TEXT_LABELS_H

#include "base/names.h"

typedef struct {
    uint32_t label; // NO_NAME for a blank or NA
    uint32_t next;  // the document's next entry, or NO_NAME
} LabelEntry;

typedef struct {
    const char *path;
    Names labels;
    Names documents;  // empty if the labels go by position
    uint32_t *firsts; // each document's first entry
    LabelEntry *entries;
    size_t count, first_capacity, entry_count, entry_capacity; // `count` is of documents
} Labels;

// A document named in several rows has several labels. `path` is borrowed.
Labels labels_read(const char *path);
void labels_free(Labels *labels);

// Call once the documents have been counted, and before looking any up. Labels by position must
// be as many, or one more, the first then being a header; otherwise it stops with an error.
void labels_expect(Labels *labels, size_t documents);

// The first entry of the document at `position`, from 0, or NULL if it has no label.
const LabelEntry *labels_of(const Labels *labels, const char *name, size_t position);

#endif
