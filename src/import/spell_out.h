// Writes documents the way that users bring them: as tokenized text, or as a dense table.
#ifndef TTS_IMPORT_SPELL_OUT_H
#define TTS_IMPORT_SPELL_OUT_H

#include "base/names.h"
#include "stream/documents.h"
#include "stream/output.h"

// A line for each document. White space inside a word becomes an underscore.
void write_as_text(Output *output, const Names *words, const Documents *block);

// A row for each document and a column for each word; the first block brings the header.
void write_as_table(Output *output, const Names *words, const Documents *block);

#endif
