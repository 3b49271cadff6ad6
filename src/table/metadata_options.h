// The options of every tool that reads metadata.
#ifndef TTS_TABLE_METADATA_OPTIONS_H
#define TTS_TABLE_METADATA_OPTIONS_H

#include "base/options.h"
#include "model/stream_header.h"
#include "table/column_type.h"

// The value of --meta-key that joins by row. A column of that name goes by its number.
#define KEY_ORDER "order"

// {0} leaves everything to be guessed.
typedef struct {
    const char *key;   // the column that names the documents, or KEY_ORDER
    const char *sheet; // of a workbook
    TextList types;    // each COLUMN=NOTATION
    // Not an option: the commands that made the documents, or NULL. They may tell what their names
    // are.
    const StreamHeader *history;
    // Not an option: our own table of the documents, which may have the ids that came with their
    // texts; or NULL.
    const char *own_table;
    Option table[4];
} MetadataOptions;

const Option *metadata_option_table(MetadataOptions *options);
void metadata_options_free(MetadataOptions *options);

// A copy of the options, which may be NULL, for documents with this history. It borrows both.
MetadataOptions metadata_options_for(const MetadataOptions *options, const StreamHeader *history);

// Stops with a usage error at a bad value, or if an option is given and there is no table for it.
void check_metadata_options(const MetadataOptions *options, bool has_table);

// Takes one of the `types` apart. The column's name is left in `column`.
Notation parse_column_notation(const char *text, Buffer *column);

#endif
