// Several tables of metadata as one, with a row for each document under its name in the counts.
#ifndef TTS_TEXT_JOINED_TABLE_H
#define TTS_TEXT_JOINED_TABLE_H

#include "stream/output.h"
#include "text/document_table.h"

typedef struct {
    DocumentTable metadata;
    size_t first;         // the position of its first document among all
    uint32_t *places;     // for each of its columns, the joined one, or NO_NAME
    uint32_t *rows;       // each of its documents' first row, or NO_NAME
    uint32_t *later_rows; // each row's next of the same document, or NO_NAME
    size_t documents;
} JoinedPart;

// {0} is empty.
typedef struct {
    JoinedPart *parts;
    size_t count;
    Names columns;
    const char *expected; // a column that the tables may have, to help find their headers; or NULL
    char *corner;         // the name of the column of documents, or NULL
} JoinedTable;

// `documents` are those that the table is about; among all, they start at position `first`. Where
// two tables have a column of one name and a row for one document, the earlier table holds.
void joined_table_add(JoinedTable *joined, const char *path, const Names *documents, size_t first);

// Documents that no table has are left out. Returns how many were written.
size_t joined_table_write(const JoinedTable *joined, const Names *documents, Output *output);
void joined_table_free(JoinedTable *joined);

// What a column is called in the joined table. The caller frees the name.
char *joined_column_name(const DocumentTable *metadata, size_t column);

#endif
