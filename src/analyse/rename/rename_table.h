// Renames and merges the topics of one table, of topics or of weights.
#ifndef TTS_ANALYSE_RENAME_RENAME_TABLE_H
#define TTS_ANALYSE_RENAME_RENAME_TABLE_H

#include "analyse/rename/new_names.h"
#include "base/options.h"

// `match` is NULL, or a fit whose names the table's topics take first, each that of its likest.
void rename_table(const Invocation *call, const NewNames *wanted, const char *match);

#endif
