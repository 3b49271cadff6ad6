#include "text/text_options.h"

#include <string.h>

#include "base/memory.h"

const Option *text_option_table(TextOptions *options) {
    const Option table[COUNT_OF(options->table)] = {
        {"raw",
         .help = "the text is prose: cut it into words, fold case, and drop numbers, punctuation "
                 "and stop words",
         .flag = &options->raw},
        {"stop", 0, "none|english|FILE", "words to drop", .text = &options->stop,
         .fallback = "english with --raw, else none"},
        {"stem", 0, "LANGUAGE", "reduce words to their Snowball stems", .text = &options->stem},
        {"encoding", 0, "NAME", "the text's encoding, as iconv names it",
         .text = &options->encoding, .fallback = "UTF-8, or as a byte-order mark says"},
        {"column", 0, "NAME|NUMBER",
         "read a table (CSV, TSV, JSON or xlsx), and take the text from this column; repeat it to "
         "join several",
         .list = &options->columns},
        {"id-column", 0, "NAME|NUMBER", "name the documents by this column",
         .text = &options->id_column},
        {"sheet", 0, "NAME|NUMBER", "the sheet of a workbook", .text = &options->sheet,
         .fallback = "the first"},
        {"delimiter", 0, "C", "between columns: a character, or tab", .text = &options->delimiter,
         .fallback = "guessed"},
        {"quote", 0, "C|none", "around fields", .text = &options->quote, .fallback = "guessed"},
        {"no-header", .help = "the first row is a document", .flag = &options->no_header},
        {"mallet", .help = "each line is a name, a label and the text", .flag = &options->mallet},
        {"lines", .help = "read a document a line, even from a .csv file or JSON",
         .flag = &options->as_lines},
        {0}};
    return memcpy(options->table, table, sizeof table);
}

void text_options_free(TextOptions *options) {
    free(options->columns.items);
}
