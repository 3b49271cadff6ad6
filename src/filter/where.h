// Chooses documents by what a table of metadata says of them.
#ifndef TTS_FILTER_WHERE_H
#define TTS_FILTER_WHERE_H

#include "table/metadata.h"

// Each condition is a column, one of = != < <= > >=, and a value. Stops if one is not.
void check_conditions(const TextList *conditions);

// For each row of the table, whether it names a document and meets the conditions. Those with = on
// one column are alternatives, and the others must all hold. The caller frees the result.
bool *choose_rows(const MetadataTable *metadata, const TextList *conditions);

// For each of `documents`, whether such a row of the table in `path` names it. The caller frees the
// result.
bool *choose_documents(const char *path, const MetadataOptions *options, const TextList *conditions,
                       const Names *documents);

#endif
