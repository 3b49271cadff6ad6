// A table of metadata that has been read, and its columns: where each is, what it is called, and
// its type.
#ifndef TTS_TABLE_METADATA_COLUMNS_H
#define TTS_TABLE_METADATA_COLUMNS_H

#include "table/metadata_options.h"

typedef struct {
    SmallTable table;
    const MetadataOptions *options;
    size_t id_column;       // that names the documents; SIZE_MAX if the rows are in their order
    uint32_t *documents;    // for each row, or NO_NAME; several rows may have the same one
    bool is_keyed_by_texts; // `id_column` has the texts' own ids, and not the documents' names
} MetadataTable;

// The position of a column given by name or by number, or an error that lists the columns.
size_t metadata_column(const MetadataTable *metadata, const char *column);

// What a column is called: by its name or "column 2" as a title, and by its name in quotes or "2"
// in a message that has the word column. The caller frees the result.
char *metadata_column_title(const MetadataTable *metadata, size_t column);
char *metadata_column_label(const MetadataTable *metadata, size_t column);

// What --meta-type says of a column, or NOTATION_UNKNOWN.
Notation given_notation(const MetadataTable *metadata, size_t column);

// Types a column whose distinct values are `texts`, as the options say or else as type_column does.
ColumnType metadata_column_type(const MetadataTable *metadata, size_t column, const Names *texts,
                                ColumnUse use);

// Warns of values that differ only in their case or a final full stop.
// "Gut" beside "gut" is more often a slip than a second group.
void warn_of_similar_labels(const Names *labels, const char *path);

#endif
