// Chooses documents by what a table of metadata says of them.
#ifndef TTS_FILTER_WHERE_H
#define TTS_FILTER_WHERE_H

#include "base/names.h"

// Each condition is a column, one of = != < <= > >=, and a value. Stops if one is not.
void check_conditions(const TextList *conditions);

// For each of `documents`, whether a row of the table in `path` names it and meets the conditions.
// Those with = on one column are alternatives, and the others must all hold. The caller frees the
// result.
bool *choose_documents(const char *path, const TextList *conditions, const Names *documents);

#endif
