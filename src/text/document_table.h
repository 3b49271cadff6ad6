// Metadata: a user's table with a row for each document, and any number of columns.
#ifndef TTS_TEXT_DOCUMENT_TABLE_H
#define TTS_TEXT_DOCUMENT_TABLE_H

#include "stream/small_table.h"

typedef struct {
    SmallTable table;
    size_t id_column;    // that names the documents; SIZE_MAX if the rows are in their order
    uint32_t *documents; // for each row, or NO_NAME; several rows may have the same one
} DocumentTable;

// The rows alone, below any titles, and not yet matched with documents.
SmallTable document_rows_read(const char *path);

// Whether a table from tts-import or tts-meta has a column besides that of the documents' names.
bool says_something(const char *path);

// Finds the column that names `documents`. Without one, the rows must be as many as they are.
// `column` is one that the caller will ask for, or NULL: its name helps to find the header.
DocumentTable document_table_read(const char *path, const Names *documents, const char *column);
void document_table_free(DocumentTable *metadata);

// The position of a column given by name or by number, or an error that lists the columns.
size_t document_table_column(const DocumentTable *metadata, const char *column);

// Warns of values that differ only in their case or a final full stop.
// "Gut" beside "gut" is more often a slip than a second group.
void doubt_spellings(const Names *labels, const char *path);

#endif
