// One file of many documents: lines, MALLET's lines, a table, a sheet or JSON.
#ifndef TTS_TEXT_TEXT_FILE_H
#define TTS_TEXT_TEXT_FILE_H

#include "text/csv_documents.h"
#include "text/json_documents.h"

// One of the records, the JSON and the lines is open. {0} is a closed file.
typedef struct {
    const TextOptions *options;
    CsvDocuments records;
    JsonDocuments *json;
    Lines *lines;
} TextFile;

// Whether the options have --column, --mallet or --lines.
bool says_how_files_are_cut(const TextOptions *options);

// Takes the input over, and borrows the options.
TextFile text_file_open(Input *input, const TextOptions *options);
void text_file_close(TextFile *file);

// Appends the next document's text, and sets `name` if it has one. False after the last. Plain
// lines need no cutting, so the caller takes those from `lines` in chunks instead.
bool text_file_next(TextFile *file, Buffer *text, Field *name);

#endif
