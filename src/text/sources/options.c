#include "text/sources/options.h"

#include <string.h>

#include "base/memory.h"

const Option *text_option_table(TextOptions *options) {
    const Option table[COUNT_OF(options->table)] = {
        {"raw",
         .help = "the text is prose: cut it into words, fold case, and drop numbers, punctuation "
                 "and stop words",
         .flag = &options->raw},
        {"stop", 0, "none|LANGUAGE|FILE",
         "words to drop: english, german, french, spanish, portuguese, italian, dutch, russian, "
         "chinese, japanese or thai; combine several with commas",
         .text = &options->stop, .fallback = "english with --raw, else none"},
        {"stem", 0, "LANGUAGE", "reduce words to their Snowball stems", .text = &options->stem},
        {"phrases", .help = "join pairs of words that belong together, as new_york",
         .flag = &options->phrases},
        {"phrase-count", 0, "N", "a phrase occurs more than N times",
         .count = &options->phrase_count, .least = 1, .fallback = "5"},
        {"phrase-threshold", 0, "SCORE",
         "and scores above this; a higher score makes fewer phrases",
         .real = &options->phrase_threshold, .least = 1e-9, .fallback = "10"},
        {"like", 0, "RUN|COUNTS", "read the text as that of this fit, or of these counts, was read",
         .text = &options->like.run},
        {"encoding", 0, "NAME", "the text's encoding, as iconv names it",
         .text = &options->encoding, .fallback = "UTF-8, or as a byte-order mark says"},
        {"column", 0, "NAME|NUMBER",
         "read a table (CSV, TSV, JSON or xlsx), and take the text from this column; repeat it to "
         "join several",
         .list = &options->columns},
        {"id-column", 0, "NAME|NUMBER", "name the documents by this column",
         .text = &options->id_column},
        {"sheet", 0, "NAME|NUMBER", "the sheet of a workbook", .text = &options->sheet,
         .fallback = "the first that has data"},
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
    like_free(&options->like);
}

size_t phrase_count(const TextOptions *options) {
    return options->phrase_count ? options->phrase_count : 5;
}

double phrase_threshold(const TextOptions *options) {
    return options->phrase_threshold > 0 ? options->phrase_threshold : 10;
}
