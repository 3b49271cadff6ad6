// Metadata: a user's table with a row for each document and any number of columns, matched with the
// documents. The file may be anything that a file of texts may be: CSV, a workbook or JSON.
#ifndef TTS_TABLE_METADATA_H
#define TTS_TABLE_METADATA_H

#include "table/metadata_columns.h"

// The rows alone, below any titles, and not yet matched with documents. The first may be a header.
// `sheet` may be NULL.
SmallTable metadata_read_rows(const char *path, const char *sheet);

// Whether a table from tts-import or tts-meta has a column besides that of the documents' names.
bool metadata_has_columns(const char *path);

// Joins the rows to `documents`, as metadata_key.h tells. Borrows the options, which may be NULL.
// `column` is one that the caller will ask for, or NULL: its name helps to find the header.
MetadataTable metadata_read(const char *path, const MetadataOptions *options,
                            const Names *documents, const char *column);
void metadata_free(MetadataTable *metadata);

#endif
