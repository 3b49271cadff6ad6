// Finds a table's header. It tells the comments and the titles above it and the further rows of it,
// and knows what people and programs call a column of ids and a column of row numbers. A reader
// that knows more, such as a column that the user has named, adds that to these rules.
#ifndef TTS_TABLE_HEADER_H
#define TTS_TABLE_HEADER_H

#include "io/file_type.h"
#include "io/lines.h"
#include "model/stream_header.h"
#include "table/csv.h"

// Opens a file as the lines of a table, and reads the "# key: value" comments at its top. Both our
// own tables and those that users make begin here.

typedef struct {
    Lines *lines; // from the first that is no comment
    StreamHeader comments;
    Kind kind;    // that they declare, or KIND_UNKNOWN
    bool is_ours; // it begins just as our tools write it
} TableText;

// Takes the input over; a workbook stands for its first sheet. `encoding` may be NULL. `expected`
// is KIND_UNKNOWN for a user's table. The caller closes the lines and frees the comments.
TableText table_text_open(Input *input, const char *encoding, Kind expected);

// What a column of words is called in a list of them, with bars between as field_is takes them.
#define STOP_WORD_HEADS "stopword|stopwords|stop_word|stop_words"
#define WORD_HEADS STOP_WORD_HEADS "|word|words|term|terms|token|tokens|vocab|vocabulary"

// Whether this is what R or pandas calls the row numbers that it adds, the index.
bool is_index_name(Field name);

// Whether a column under this name holds the ids of the rows, even in a matrix of counts.
bool is_id_name(Field name);

// Either of the two.
bool names_rows(Field name);

// Some cells of a table.
typedef struct {
    const Field *cells;
    size_t count;
} Row;

// Whether a row shows itself a header by a usual name for a column. `below` is the next row.
bool has_usual_name(Row row, Row below);

// Whether a row at the top of a table is a title or a comment: it fills too little of the table to
// be its header.
bool is_title(Row row, size_t columns);

// The same for a table that may have no header and may have missing values, as a list of labels
// may. A row that fills so little could be its first record, so a title needs a further sign.
// `is_exported` says that a program wrote the table, and may well have put a space in an id.
// `below` and `further` are the next two rows.
bool is_title_of_list(Row row, Row below, Row further, size_t columns, bool is_exported);

// Moves to the first record that is no title, and says which it skips. False if there is none.
bool csv_skip_titles(CsvReader *csv);

// The rest take the current record for the table's first.

// Whether it names the columns of a matrix of numbers. Stops where only the user can say.
bool csv_is_matrix_header(const CsvReader *csv);

// Whether it is a header as R's write.table has it, with no name for the column of row names.
bool csv_lacks_corner(const CsvReader *csv);

// Moves from the upper rows of a header, as pivot tables have them, to the row that names each
// column. Returns whether there were any.
bool csv_skip_upper_headers(CsvReader *csv);

// Skips the further rows of a header that Qualtrics, SurveyMonkey and QIIME write, and says so.
// Returns how many there were. The current record is then not valid.
size_t csv_skip_more_headers(CsvReader *csv);

#endif
