// Metadata: a user's table with a row for each document and any number of columns, matched with the
// documents; and one such column as their labels.
#ifndef TTS_TABLE_METADATA_H
#define TTS_TABLE_METADATA_H

#include "base/names.h"
#include "table/small_table.h"

typedef struct {
    SmallTable table;
    size_t id_column;    // that names the documents; SIZE_MAX if the rows are in their order
    uint32_t *documents; // for each row, or NO_NAME; several rows may have the same one
} MetadataTable;

// The rows alone, below any titles, and not yet matched with documents.
SmallTable metadata_read_rows(const char *path);

// Whether a table from tts-import or tts-meta has a column besides that of the documents' names.
bool metadata_has_columns(const char *path);

// Finds the column that names `documents`. Without one, the rows must be as many as they are.
// `column` is one that the caller will ask for, or NULL: its name helps to find the header.
MetadataTable metadata_read(const char *path, const Names *documents, const char *column);
void metadata_free(MetadataTable *metadata);

// The position of a column given by name or by number, or an error that lists the columns.
size_t metadata_column(const MetadataTable *metadata, const char *column);

// Warns of values that differ only in their case or a final full stop.
// "Gut" beside "gut" is more often a slip than a second group.
void warn_of_similar_labels(const Names *labels, const char *path);

// Labels of documents: one column of a user's table, or a label a line in the documents' order.

typedef struct {
    uint32_t label;
    uint32_t next; // the document's next entry, or NO_NAME
} LabelEntry;

// {0} has no label for any document.
typedef struct {
    Names labels;
    uint32_t *firsts; // each document's first entry, or NO_NAME
    LabelEntry *entries;
    size_t count, entry_count; // `count` is of documents
} Labels;

// `column` is a name or a number, or NULL for the first that groups the documents. A document named
// in several rows has several labels. It is an error if none has any.
Labels labels_for(const char *path, const char *column, const Names *documents);
void labels_free(Labels *labels);

// The first entry of the document at `position`, from 0, or NULL if it has no label.
const LabelEntry *labels_at(const Labels *labels, size_t position);

#endif
