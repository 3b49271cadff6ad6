// Documents from JSON Lines or a JSON array, a record each.
#ifndef TTS_TEXT_SOURCES_JSON_DOCUMENTS_H
#define TTS_TEXT_SOURCES_JSON_DOCUMENTS_H

#include "io/bytes.h"
#include "table/field.h"
#include "text/sources/options.h"
#include "text/sources/originals.h"
#include "text/sources/other_columns.h"

typedef struct JsonDocuments JsonDocuments;

// Takes the input over, and borrows the options. If they name no column, it stops with an error
// that lists the keys to choose from.
JsonDocuments *json_documents_open(Input *input, const TextOptions *options);

// Stops with an error if a column was in none of the records.
void json_documents_close(JsonDocuments *documents);

// As csv_documents_next. A record whose text is null or missing is an empty document.
bool json_documents_next(JsonDocuments *documents, Buffer *text, Field *id);

// Puts the cells of the latest document's record.
void json_documents_put_cells(JsonDocuments *documents, OtherColumns *table);

// Whether the input is live, and the next document has not come yet.
bool json_documents_are_paused(JsonDocuments *documents);

// The lines of the latest document's record.
LineRange json_documents_lines(const JsonDocuments *documents);

#endif
