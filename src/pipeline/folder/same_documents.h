// Tells whether a table that was written for the documents of one fit suits those of another.
#ifndef TTS_PIPELINE_FOLDER_SAME_DOCUMENTS_H
#define TTS_PIPELINE_FOLDER_SAME_DOCUMENTS_H

#include <stdbool.h>

// Whether two files of counts have the same documents in the same order, as far as can be told.
// Their words may have been chosen differently. False if either is damaged.
bool have_same_documents(const char *first, const char *second);

#endif
