// What a file says of each of its rows, or of each of its columns: a cell's cluster, a sample's
// site, a feature's lineage. It is a table of text, whose long columns lie in a spool.
#ifndef TTS_IMPORT_FACTS_H
#define TTS_IMPORT_FACTS_H

#include "base/spool.h"
#include "stream/texts.h"

// {0} is empty. A "line" is one of the rows or columns that are described, numbered as in the file.
typedef struct {
    struct FactColumn *columns;
    size_t count, capacity;
    Spool spool;
} Facts;

// Returns the new column's number.
size_t facts_add_column(Facts *facts, const char *head);

// The lines of a column must come in rising order. Those that are passed over are empty.
void facts_put(Facts *facts, size_t column, size_t line, Field text);

// Adds a whole column.
void facts_add_texts(Facts *facts, const char *head, const Texts *texts);

// Empties a column for good.
void facts_drop(Facts *facts, size_t column);

// NULL for a column with nothing in it.
const char *facts_head(const Facts *facts, size_t column);

// Each column can be read once, by rising lines, after all is put. The text is valid until the next
// call for that column.
Field facts_take(Facts *facts, size_t column, size_t line);

void facts_free(Facts *facts);

#endif
