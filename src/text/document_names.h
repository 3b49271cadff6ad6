// The names of the documents in counts.
#ifndef TTS_TEXT_DOCUMENT_NAMES_H
#define TTS_TEXT_DOCUMENT_NAMES_H

#include "base/names.h"

// As a reader of all the files together names them. Repeats get a suffix.
Names document_names(const char *const *counts, size_t count);

#endif
