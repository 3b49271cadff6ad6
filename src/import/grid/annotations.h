// What a file says of each of its rows, or of each of its columns: a cell's cluster, a sample's
// site, a feature's lineage. It is a table of text, whose long columns lie in a spool.
#ifndef TTS_IMPORT_GRID_ANNOTATIONS_H
#define TTS_IMPORT_GRID_ANNOTATIONS_H

#include "model/spool.h"
#include "table/field.h"

// {0} is empty. A "line" is one of the rows or columns that are described, numbered as in the file.
typedef struct {
    struct AnnotationColumn *columns;
    size_t count, capacity;
    Spool spool;
} Annotations;

// Returns the new column's number.
size_t annotations_add_column(Annotations *annotations, const char *head);

// The lines of a column must come in rising order. Those that are passed over are empty.
void annotations_put(Annotations *annotations, size_t column, size_t line, Field text);

// Adds a whole column.
void annotations_add_texts(Annotations *annotations, const char *head, const Texts *texts);

// Empties a column for good.
void annotations_drop(Annotations *annotations, size_t column);

// NULL for a column with nothing in it.
const char *annotations_head(const Annotations *annotations, size_t column);

// Each column can be read once, by rising lines, after all is put. The text is valid until the next
// call for that column.
Field annotations_take(Annotations *annotations, size_t column, size_t line);

void annotations_free(Annotations *annotations);

#endif
