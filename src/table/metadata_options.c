#include "table/metadata_options.h"

#include "base/error.h"

const Option *metadata_option_table(MetadataOptions *options) {
    const Option table[COUNT_OF(options->table)] = {
        {"meta-key", 0, "COLUMN|" KEY_ORDER,
         "join the metadata by this column of the documents' names, or by the order of its rows",
         .text = &options->key, .fallback = "the column that names them"},
        {"meta-sheet", 0, "NAME|N", "the sheet, if the metadata is a workbook",
         .text = &options->sheet, .fallback = "the first with data"},
        {"meta-type", 0, "COLUMN=TYPE",
         "read a column as text, number, decimal-point, decimal-comma, date, dmy, mdy, ymd, "
         "seconds, milliseconds, serial, days-1970 or days-1960",
         .list = &options->types},
        {0}};
    memcpy(options->table, table, sizeof table);
    return options->table;
}

void metadata_options_free(MetadataOptions *options) {
    free(options->types.items);
}

MetadataOptions metadata_options_for(const MetadataOptions *options, const StreamHeader *history) {
    MetadataOptions copy = options ? *options : (MetadataOptions){0};
    copy.history = history;
    return copy;
}

Notation parse_column_notation(const char *text, Buffer *column) {
    const char *sign = strrchr(text, '=');
    int position = sign && sign > text ? choice_position(NOTATION_CHOICES, sign + 1) : -1;
    if (position < 0)
        fail_usage("--meta-type wants COLUMN=TYPE, with one of %s, not '%s'", NOTATION_CHOICES,
                   text);
    column->size = 0;
    buffer_add(column, text, (size_t)(sign - text));
    buffer_text(column);
    return (Notation)position;
}

void check_metadata_options(const MetadataOptions *options, bool has_table) {
    Buffer column = {0};
    for (size_t i = 0; i < options->types.count; i++)
        parse_column_notation(options->types.items[i], &column);
    buffer_free(&column);
    if (!has_table && (options->key || options->sheet || options->types.count))
        fail_usage("--meta-%s goes with a table of metadata", options->key     ? "key"
                                                              : options->sheet ? "sheet"
                                                                               : "type");
}
