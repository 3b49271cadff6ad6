// What a fit is about, so that the report can call its documents and words by their own names.
#ifndef TTS_REPORT_SUBJECT_H
#define TTS_REPORT_SUBJECT_H

#include "format/topics.h"

typedef enum { SUBJECT_TEXT, SUBJECT_CELLS, SUBJECT_GENES, SUBJECT_TAXA } Subject;

// Goes by the names of the words and of a document, and by the commands that read the input.
// SUBJECT_GENES is for genes in samples that are not single cells.
Subject subject_of(const Topics *topics, const char *document);

#endif
