// The head of a CSV file: titles above the header, further rows of it, and its columns' names.
#include "table/csv.h"

enum { MOST_MORE_HEADERS = 2 };

// R leaves the corner of its header out, so a header may be one field short.
static bool is_preamble(const CsvReader *csv) {
    size_t filled = 0, columns = csv->dialect.columns;
    for (size_t i = 0; i < csv->count; i++)
        filled += trimmed(csv->fields[i]).length > 0;
    bool is_comment = csv->fields[0].text[0] == '#' && (filled + 1 < columns || filled == 1);
    bool is_lone = filled == 1 && columns > 1 && trimmed(csv->fields[0]).length;
    return is_comment || is_lone || csv->count + 1 < columns || 2 * filled < columns;
}

bool csv_skip_preamble(CsvReader *csv) {
    while (csv_next(csv)) {
        if (!is_preamble(csv))
            return true;
        if (csv->fields[0].text[0] != '#')
            note("%s:%zu: skipping a title: %.60s", lines_name(csv->lines), csv->line,
                 csv->fields[0].text);
    }
    return false;
}

size_t csv_find_column(const CsvReader *csv, const char *column, bool is_header) {
    return find_column(csv->fields, csv->count, column, is_header);
}

// SurveyMonkey's second row has the kind of each answer, and nothing under the respondent's id and
// the dates that follow it, in whatever language they are named.
static bool lacks_respondent(const CsvReader *header, const CsvReader *row) {
    size_t blanks = 0;
    while (blanks < row->count && !row->fields[blanks].length)
        blanks++;
    return field_is(header->fields[0], "respondent id|respondentid|respondent_id")
               ? blanks > 0
               : blanks > 2 && strstr(header->fields[0].text, "ID");
}

// Qualtrics spells the questions out in a second row, and has JSON in a third.
static bool continues_header(const CsvReader *header, const CsvReader *row) {
    if (strncmp(row->fields[0].text, "#q2:", strlen("#q2:")) == 0 || lacks_respondent(header, row))
        return true;
    for (size_t i = 0; i < smaller(header->count, row->count); i++)
        if (strncmp(row->fields[i].text, "{\"ImportId\":", strlen("{\"ImportId\":")) == 0 ||
            strncmp(row->fields[i].text, "{'ImportId':", strlen("{'ImportId':")) == 0 ||
            field_is(row->fields[i], "open-ended response") ||
            (field_is(header->fields[i], "responseid|startdate|v1") &&
             field_is(row->fields[i], "response id|responseid|start date|startdate")))
            return true;
    return false;
}

size_t csv_skip_more_headers(CsvReader *csv) {
    CsvReader *ahead = csv_look_ahead(csv);
    size_t more = 0;
    for (size_t row = 1; row <= MOST_MORE_HEADERS && csv_next(ahead); row++)
        if (continues_header(csv, ahead))
            more = row;
    csv_reader_close(ahead);
    for (size_t row = 0; row < more && csv_next(csv); row++)
        note("%s:%zu: skipping a further row of the header", lines_name(csv->lines), csv->line);
    return more;
}
