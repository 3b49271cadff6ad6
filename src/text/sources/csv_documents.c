#include "text/sources/csv_documents.h"

#include "base/error.h"
#include "base/number.h"
#include "table/header.h"

// A table of texts is far narrower, and a line of millions of fields would take a gigabyte to cut.
enum { MOST_TEXT_FIELDS = 1 << 20 };

static bool is_wanted_column(Field name, const TextOptions *options) {
    for (size_t i = 0; i < options->columns.count; i++)
        if (find_column(&name, 1, options->columns.items[i], true) == SIZE_MAX)
            return false;
    return true;
}

// R's write.table puts a row's name before it, in quotes or counting from 1, and none in the
// header.
static bool starts_with_row_name(const char *row, char delimiter) {
    if (*row != '"') // "1,000 men" and "1, or none" are texts
        return *row == '1' && row[1] == delimiter &&
               (delimiter == '\t' || !strchr(" 0123456789", row[2]));
    const char *end = row + 1 + strcspn(row + 1, "\"\n");
    return *end == '"' && end[1] == delimiter;
}

enum { LONGEST_COLUMN_NAME = 60 };

// Whether the header is the one column asked for, so that any delimiter below it is part of a text.
// A column asked for by number says less: there the delimiter must be followed by a space, as in
// prose.
static bool has_one_column(Lines *lines, Dialect dialect, const TextOptions *options) {
    size_t size;
    const char *first = lines_peek(lines, &size);
    size_t length = strcspn(first, "\n");
    if (options->delimiter || options->no_header || !options->columns.count || length + 1 >= size ||
        length > LONGEST_COLUMN_NAME || memchr(first, dialect.delimiter, length))
        return false;
    const char *second = first + length + 1;
    size_t quotes = length > 1 && *first == '"';
    char name[LONGEST_COLUMN_NAME + 1] = "";
    memcpy(name, first + quotes, length - 2 * quotes);
    if (!is_wanted_column((Field){name, strlen(name)}, options) ||
        starts_with_row_name(second, dialect.delimiter))
        return false;
    const char *inside = strchr(second, dialect.delimiter);
    return strcmp(options->columns.items[0], "1") != 0 || !inside || inside[1] == ' ';
}

#define FENCE "```"

// The number of the first line in sight that opens a block of Markdown, or SIZE_MAX.
static size_t find_fence(Lines *lines) {
    size_t size, number = lines_number(lines) + 1;
    for (const char *line = lines_peek(lines, &size), *end = line + size; line < end; number++) {
        size_t length = strcspn(line, "\n");
        if (strncmp(line, FENCE, strlen(FENCE)) == 0 &&
            strcspn(line, USUAL_DELIMITERS "\n") == length)
            return number;
        line += length + 1;
    }
    return SIZE_MAX;
}

// Takes the lines over, and settles their delimiter and quote.
static CsvReader *open_text_records(Lines *lines, const TextOptions *options) {
    if (find_fence(lines) == 1)
        lines_next(lines, &(size_t){0});
    Dialect given = dialect_from_options(options->delimiter, options->quote),
            dialect = guess_dialect(lines, given, USUAL_DELIMITERS);
    if (has_one_column(lines, dialect, options))
        dialect = (Dialect){NO_DELIMITER, dialect.quote, dialect.whole_quotes_only, .columns = 1};
    dialect.most_fields = MOST_TEXT_FIELDS;
    return csv_reader_open(lines, dialect);
}

enum { MOST_TITLE_RECORDS = 20 };

void fail_without_column(Lines *lines, const TextOptions *options, const char *what) {
    CsvReader *csv = open_text_records(lines, options);
    Buffer list = {0};
    if (!csv_skip_titles(csv))
        fail("%s is empty: it has no documents", lines_name(lines));
    list_columns(csv->fields, csv->count, &list);
    fail("%s is %s: name the text with --column (there are %s), or read it a line at a time with "
         "--lines",
         lines_name(lines), what, list.bytes);
}

// Returns the first column that the current record lacks, or NULL.
static const char *find_columns(CsvDocuments *documents, const TextOptions *options,
                                bool is_header) {
    for (size_t i = 0; i < options->columns.count; i++)
        if ((documents->columns[i] =
                 csv_find_column(documents->csv, options->columns.items[i], is_header)) == SIZE_MAX)
            return options->columns.items[i];
    documents->id_column = options->id_column
                               ? csv_find_column(documents->csv, options->id_column, is_header)
                               : SIZE_MAX;
    return options->id_column && documents->id_column == SIZE_MAX ? options->id_column : NULL;
}

// Where no column is asked for by name, the first record may be a document already.
static bool looks_like_header(const CsvDocuments *documents) {
    for (size_t i = 0; i < documents->column_count; i++)
        if (documents->csv->fields[documents->columns[i]].length > LONGEST_COLUMN_NAME)
            return false;
    return true;
}

static void find_header(CsvDocuments *documents, const TextOptions *options) {
    CsvReader *csv = documents->csv;
    Buffer first = {0};
    size_t line = csv->line;
    list_columns(csv->fields, csv->count, &first);
    const char *missing = find_columns(documents, options, !options->no_header);
    uint64_t number;
    bool may_lie_lower =
        missing && !options->no_header && !parse_count(missing, strlen(missing), &number);
    for (size_t tried = 0; may_lie_lower && missing && tried < MOST_TITLE_RECORDS && csv_next(csv);
         tried++)
        if (!find_columns(documents, options, true))
            missing = NULL;
    if (missing)
        fail("%s:%zu: there is no column '%s', only %s; if they are cut wrongly, give --delimiter "
             "or --quote",
             lines_name(csv->lines), line, missing, first.bytes);
    buffer_free(&first);
}

// A number names a column before it counts them, so a first row of data may hold one by chance.
static void warn_of_number_as_name(const CsvReader *csv, const char *column) {
    size_t named = csv_find_column(csv, column, true),
           counted = csv_find_column(csv, column, false);
    if (counted != SIZE_MAX && named != counted)
        warning("%s:%zu: '%s' is taken for the name of column %zu, and not for a column's number; "
                "if this row is no header, give --no-header",
                lines_name(csv->lines), csv->line, column, named + 1);
}

// Above R's row names, the header of a single column looks like a title.
static bool starts_with_lone_header(const CsvReader *csv, const char *column) {
    if (csv->dialect.columns != 2)
        return false;
    CsvReader *ahead = csv_look_ahead(csv);
    bool is_lone = csv_next(ahead) && ahead->count == 1 && field_is(ahead->fields[0], column) &&
                   csv_next(ahead) && ahead->count == 2 && !field_is(ahead->fields[0], column) &&
                   !field_is(ahead->fields[1], column);
    csv_reader_close(ahead);
    return is_lone;
}

static void keep_header(CsvDocuments *documents) {
    const CsvReader *csv = documents->csv;
    if (documents->width > csv->count)
        texts_add(&documents->header, "", 0);
    for (size_t c = 0; c < csv->count; c++)
        texts_add(&documents->header, csv->fields[c].text, csv->fields[c].length);
}

CsvDocuments csv_documents_open(Lines *lines, const TextOptions *options) {
    size_t fence = find_fence(lines);
    CsvDocuments documents = {open_text_records(lines, options),
                              .columns = allocate(options->columns.count, sizeof(size_t)),
                              .column_count = options->columns.count};
    CsvReader *csv = documents.csv;
    bool has_no_title = options->no_header || starts_with_lone_header(csv, *options->columns.items);
    if (!(has_no_title ? csv_next(csv) : csv_skip_titles(csv)))
        fail("%s is empty: it has no documents", lines_name(lines));
    find_header(&documents, options);
    documents.is_fenced = fence < csv->line;
    for (size_t i = 0; i < options->columns.count && !options->no_header; i++)
        warn_of_number_as_name(csv, options->columns.items[i]);
    if (options->id_column && !options->no_header)
        warn_of_number_as_name(csv, options->id_column);
    bool by_number = !find_columns(&documents, options, false);
    find_columns(&documents, options, !options->no_header);
    documents.has_record = options->no_header || (by_number && !looks_like_header(&documents));
    documents.width = csv->count;
    documents.quotes_texts = csv->quoted_count > 0;
    documents.is_prose = options->raw;

    documents.width += csv_lacks_corner(csv);
    if (documents.width > csv->count && !by_number) {
        for (size_t i = 0; i < documents.column_count; i++)
            documents.columns[i]++;
        documents.id_column += documents.id_column != SIZE_MAX;
        warning(
            "%s:%zu: the header is one name short, so the first column is taken for R's row names",
            lines_name(lines), csv->line);
    }
    if (by_number && !options->no_header)
        note("%s:%zu: taking '%.30s' as %s", lines_name(lines), csv->line,
             csv->fields[*documents.columns].text,
             documents.has_record ? "a document: it is too long for a header"
                                  : "a header; --no-header makes it a document");
    if (!documents.has_record) {
        keep_header(&documents);
        csv_skip_more_headers(csv);
    }
    return documents;
}

void csv_documents_close(CsvDocuments *documents) {
    csv_reader_close(documents->csv);
    texts_free(&documents->header);
    free(documents->places);
    free(documents->columns);
    *documents = (CsvDocuments){0};
}

static Field field_at(const CsvDocuments *documents, size_t column) {
    const CsvReader *csv = documents->csv;
    if (column >= csv->count || csv_used_fields(csv) > documents->width)
        csv_fail(csv,
                 "the record has %zu field%s, where the first has %zu; is a quote missing, or is "
                 "--delimiter or --quote needed?",
                 csv->count, plural(csv->count), documents->width);
    return csv->fields[column];
}

// R writes a missing text as NA, and would have put a real one in quotes. It is never prose.
static bool is_missing_text(const CsvDocuments *documents, size_t column) {
    const CsvReader *csv = documents->csv;
    return strcmp(csv->fields[column].text, "NA") == 0 && !csv_is_quoted(csv, column) &&
           (documents->is_prose || documents->quotes_texts || csv->quoted_count);
}

// What follows the block is remarks on the table, or another table, and need not be CSV at all.
static void skip_past_fence(const CsvReader *csv) {
    size_t length, skipped = 0;
    for (char *line; (line = lines_next(csv->lines, &length));)
        skipped += trimmed((Field){line, length}).length > 0;
    if (skipped)
        warning("%s:%zu: the table ends at this " FENCE ", which leaves out %zu line%s",
                lines_name(csv->lines), csv->line, skipped, plural(skipped));
}

// A blank row is no document, unless it has quotes, or lies among the rows of a single column:
// those are how programs write a missing text.
static bool find_record(CsvDocuments *documents) {
    CsvReader *csv = documents->csv;
    for (size_t bare_row = 0; csv_next_or_blank(csv);) {
        if (documents->is_fenced && csv->count == 1 && !csv->quoted_count &&
            field_is(csv->fields[0], FENCE)) {
            skip_past_fence(csv);
            break;
        }
        if (!csv_used_fields(csv) && !(csv->quoted_count && csv->count >= documents->width)) {
            documents->blanks += documents->width == 1;
            bare_row = csv->count > 1 ? csv->line : bare_row;
            continue;
        }
        if (bare_row && documents->id_column == SIZE_MAX && !documents->told_of_bare_rows) {
            warning("%s:%zu: an empty row is no document, so those below it are numbered as if it "
                    "were not there; --id-column names them by a column",
                    lines_name(csv->lines), bare_row);
            documents->told_of_bare_rows = true;
        }
        return true;
    }
    return false;
}

bool csv_documents_next(CsvDocuments *documents, Buffer *text, Field *id) {
    if (!documents->has_record && !find_record(documents))
        return false;
    documents->has_record = documents->blanks > 0;
    if (documents->blanks) {
        documents->blanks--;
        if (documents->id_column != SIZE_MAX)
            *id = (Field){(char *)"", 0};
        return true;
    }
    for (size_t i = 0; i < documents->column_count; i++) {
        Field field = field_at(documents, documents->columns[i]);
        if (!is_missing_text(documents, documents->columns[i]))
            buffer_add(text, field.text, field.length);
        buffer_add_byte(text, ' ');
    }
    if (documents->id_column != SIZE_MAX)
        *id = field_at(documents, documents->id_column);
    return true;
}

// ---- The other columns ----

static bool is_text_column(const CsvDocuments *documents, size_t column) {
    for (size_t i = 0; i < documents->column_count; i++)
        if (documents->columns[i] == column)
            return true;
    return false;
}

// The columns of several files are matched by name, so within one file the names must differ.
static void place_columns(CsvDocuments *documents, OtherColumns *table) {
    Names names = {0};
    DistinctNames distinct = {.names = &names};
    Buffer numbered = {0};
    documents->places = allocate(documents->width, sizeof *documents->places);
    for (size_t c = 0; c < documents->width; c++) {
        Field name = trimmed(texts_at(&documents->header, c));
        bool is_named = name.length > 0;
        numbered.size = 0;
        buffer_format(&numbered, "column%zu", c + 1);
        uint32_t own =
            add_distinct(&distinct, is_named ? name : (Field){numbered.bytes, numbered.size});
        name = (Field){(char *)names_text(&names, own), names_length(&names, own)};
        documents->places[c] = is_text_column(documents, c) && !keeps_all_columns(table)
                                   ? NO_NAME
                                   : other_column_named(table, name, is_named);
    }
    buffer_free(&numbered);
    distinct_names_free(&distinct);
    names_free(&names);
}

void csv_documents_put_cells(CsvDocuments *documents, OtherColumns *table) {
    const CsvReader *csv = documents->csv;
    if (!documents->places) {
        place_columns(documents, table);
        other_columns_set_delimiter(table, csv->dialect.delimiter);
    }
    // While a record waits, the latest document was a blank line above it.
    for (size_t c = 0; !documents->has_record && c < smaller(csv->count, documents->width); c++)
        other_columns_put(table, documents->places[c], csv->fields[c]);
}
