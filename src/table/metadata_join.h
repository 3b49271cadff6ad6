// Several tables of metadata as one, with a row for each document under its name in the counts.
#ifndef TTS_TABLE_METADATA_JOIN_H
#define TTS_TABLE_METADATA_JOIN_H

#include "io/output.h"
#include "table/metadata.h"

typedef struct {
    MetadataTable metadata;
    size_t first;         // the position of its first document among all
    uint32_t *places;     // for each of its columns, the joined one, or NO_NAME
    uint32_t *rows;       // each of its documents' first row, or NO_NAME
    uint32_t *later_rows; // each row's next of the same document, or NO_NAME
    size_t documents;
    Buffer *respelled; // for each of its columns, the text of the cells if they were written anew
} JoinedPart;

// {0} is empty.
typedef struct {
    JoinedPart *parts;
    size_t count;
    Names columns;
    const char *expected; // a column that the tables may have, to help find their headers; or NULL
    char *corner;         // the name of the column of documents, or NULL
} MetadataJoin;

// `documents` are those that the table is about; among all, they start at position `first`. Where
// two tables have a column of one name and a row for one document, the earlier table holds. It
// borrows the options, which may be NULL.
void metadata_join_add(MetadataJoin *joined, const char *path, const MetadataOptions *options,
                       const Names *documents, size_t first);

// Documents that no table has are left out. Returns how many were written.
size_t metadata_join_write(const MetadataJoin *joined, const Names *documents, Output *output);
void metadata_join_free(MetadataJoin *joined);

// What a column is called in the joined table. The caller frees the name.
char *joined_column_name(const MetadataTable *metadata, size_t column);

#endif
