// Puts the metadata of several inputs end to end, and adds each document's source. The tables are
// those of --meta-out, with their rows in the documents' order, so no row need be held in memory.
#ifndef TTS_FORMAT_METADATA_STACK_H
#define TTS_FORMAT_METADATA_STACK_H

#include "io/output.h"

// Stands for the table of an input that has none.
#define NO_TABLE "none"

// Each list has an item for each input, but `tables` may be empty. All files are read twice.
void stack_metadata(const TextList *counts, const TextList *tables, const TextList *sources,
                    Output *output);

#endif
