// Documents from the columns of a CSV or TSV file, a record each.
#ifndef TTS_TEXT_SOURCES_CSV_DOCUMENTS_H
#define TTS_TEXT_SOURCES_CSV_DOCUMENTS_H

#include "table/csv.h"
#include "text/sources/options.h"
#include "text/sources/other_columns.h"

typedef struct {
    CsvReader *csv;
    size_t width, *columns, column_count;
    size_t id_column; // SIZE_MAX for none
    bool has_record;  // that is yet to be handed out
    size_t blanks;    // missing texts to hand out before it
    bool quotes_texts, is_prose, told_of_bare_rows;
    bool is_fenced;   // the table lies in a block of Markdown
    Texts header;     // a name for each column, which may be empty
    uint32_t *places; // of each column among the other columns, once those are asked for
} CsvDocuments;

// Takes the lines over, and finds the header and the columns.
CsvDocuments csv_documents_open(Lines *lines, const TextOptions *options);
void csv_documents_close(CsvDocuments *documents);

// Appends the next record's text, which may hold line ends, and sets `id` if there is such a
// column. False after the last.
bool csv_documents_next(CsvDocuments *documents, Buffer *text, Field *id);

// Puts the cells of the latest document's row.
void csv_documents_put_cells(CsvDocuments *documents, OtherColumns *table);

// Stops with an error that lists the columns to choose from. `what` is the kind of file.
_Noreturn void fail_without_column(Lines *lines, const TextOptions *options, const char *what);

#endif
