// The one way to join a table to documents: by a key, which is a column of their names, or else by
// the order of the rows. A wrong join gives plausible numbers, so it says what it did, and warns
// wherever another join would fit too.
#ifndef TTS_TABLE_METADATA_KEY_H
#define TTS_TABLE_METADATA_KEY_H

#include "table/document_ids.h"
#include "table/metadata_columns.h"

// Settles whether the table's first row is a header, and fills in the rest of `metadata`.
void join_to_documents(MetadataTable *metadata, DocumentIds *ids);

#endif
