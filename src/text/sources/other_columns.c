#include "text/sources/other_columns.h"

#include "base/number.h"
#include "model/spool.h"
#include "table/column_type.h"
#include "table/table_writer.h"
#include "table/values.h"

// Tools hold a table of metadata in memory, so it may have only so many bytes, and so many more for
// each document. What a cell costs besides its text is about that of a missing one.
enum { FREE_BYTES = 16 << 20, BYTES_A_DOCUMENT = 500, BYTES_A_CELL = 4, MOST_COLUMNS = 20000 };

enum { PAGE_BYTES = 256 << 10, NAMES_SHOWN = 5 };

// In the spool a cell is the number of its column and then its terminated text. A row ends with a
// cell of this column, which has the document's name or is empty.
typedef uint16_t ColumnNumber;
enum { NAME_CELL = UINT16_MAX };

typedef struct {
    uint64_t bytes, filled; // of its cells that are not blank
    bool has_given_name, is_left_out;
    unsigned signs; // of its numbers, where semicolons part the cells
    bool has_words; // or has any cell from another kind of table
} Column;

struct OtherColumns {
    bool keeps_all, has_too_many;
    bool has_semicolons; // between the cells of the latest source
    unsigned signs;      // those of all columns
    Names names;
    Column *columns;
    size_t capacity;
    uint32_t id_column; // has had the document's name in every row so far; or NO_NAME
    bool has_names;     // some document does not go by its number

    Spool spool;
    SpoolList rows;
    size_t row_start; // in the newest page
    uint64_t row_count;

    Texts sources;
    uint64_t *first_rows; // of each source
};

OtherColumns *other_columns_new(bool keeps_all) {
    OtherColumns *table = allocate(1, sizeof *table);
    *table =
        (OtherColumns){keeps_all, .id_column = NO_NAME, .spool.budget = 4 * (uint64_t)PAGE_BYTES};
    return table;
}

void other_columns_free(OtherColumns *table) {
    names_free(&table->names);
    spool_list_free(&table->rows);
    spool_free(&table->spool);
    texts_free(&table->sources);
    free(table->first_rows);
    free(table->columns);
    free(table);
}

bool keeps_all_columns(const OtherColumns *table) {
    return table->keeps_all;
}

// ---- Gathering the rows ----

void other_columns_begin_source(OtherColumns *table, const char *path) {
    table->first_rows = reallocate(table->first_rows, table->sources.count + 1, sizeof(uint64_t));
    table->first_rows[table->sources.count] = table->row_count;
    texts_add(&table->sources, path, strlen(path));
    table->has_semicolons = false;
}

void other_columns_set_delimiter(OtherColumns *table, char delimiter) {
    table->has_semicolons = delimiter == ';';
}

uint32_t other_column_named(OtherColumns *table, Field name, bool is_given) {
    uint32_t column = table->names.count < MOST_COLUMNS
                          ? names_add(&table->names, name.text, name.length)
                          : names_find(&table->names, name.text, name.length);
    table->has_too_many |= column == NO_NAME;
    RESERVE_ZEROED(table->columns, table->capacity, table->names.count);
    if (column != NO_NAME)
        table->columns[column].has_given_name |= is_given;
    return column;
}

static uint64_t byte_limit(const OtherColumns *table) {
    return table->keeps_all ? UINT64_MAX : FREE_BYTES + BYTES_A_DOCUMENT * table->row_count;
}

static void add_cell(Buffer *page, ColumnNumber column, const char *text, size_t length) {
    char *cell = buffer_room(page, sizeof column + length + 1);
    memcpy(cell, &column, sizeof column);
    memcpy(cell + sizeof column, text, length);
    cell[sizeof column + length] = '\0';
    page->size += sizeof column + length + 1;
}

// Returns the text of the cell at `*at`, and moves past it.
static const char *take_cell(const char **at, ColumnNumber *column) {
    const char *text = *at + sizeof *column;
    memcpy(column, *at, sizeof *column);
    *at = text + strlen(text) + 1;
    return text;
}

// A column that is too large by itself is given up at once, so that it is not even spooled.
void other_columns_put(OtherColumns *table, uint32_t column, Field cell) {
    cell = trimmed(cell);
    if (column == NO_NAME || !cell.length)
        return;
    Column *tally = &table->columns[column];
    tally->bytes += cell.length;
    tally->filled++;
    Cell value = table->has_semicolons ? read_cell(cell) : (Cell){.kind = CELL_TEXT};
    tally->has_words |= value.kind == CELL_TEXT;
    tally->signs |= value.signs;
    table->signs |= value.signs;
    tally->is_left_out |= tally->bytes > byte_limit(table);
    if (!tally->is_left_out)
        add_cell(&table->rows.newest, (ColumnNumber)column, cell.text, cell.length);
}

// The first row shows which column may be that of the ids, and each later row can rule it out.
static void check_id_column(OtherColumns *table, const char *document) {
    char number[NUMBER_ROOM];
    if (!document)
        number[format_count(number, table->row_count + 1)] = '\0';
    const char *page = buffer_text(&table->rows.newest);
    for (const char *at = page + table->row_start; at < page + table->rows.newest.size;) {
        ColumnNumber column;
        const char *text = take_cell(&at, &column);
        if ((!table->row_count || column == table->id_column) &&
            strcmp(text, document ? document : number) == 0) {
            table->id_column = column;
            return;
        }
    }
    table->id_column = NO_NAME;
}

void other_columns_end_row(OtherColumns *table, const char *document) {
    Buffer *page = &table->rows.newest;
    if (!table->row_count || table->id_column != NO_NAME)
        check_id_column(table, document);
    table->has_names |= document != NULL;
    add_cell(page, NAME_CELL, document ? document : "", document ? strlen(document) : 0);
    table->row_count++;
    if (page->size >= PAGE_BYTES)
        spool_list_end_page(&table->spool, &table->rows);
    table->row_start = page->size;
}

// ---- Choosing the columns ----

static uint64_t column_size(const OtherColumns *table, size_t column) {
    return table->columns[column].bytes + BYTES_A_CELL * table->row_count;
}

// What groups documents is short and seldom missing, so the columns that have the most values for
// their size are kept first.
static void keep_within_limit(OtherColumns *table) {
    double *worths = allocate(table->names.count, sizeof *worths);
    for (size_t c = 0; c < table->names.count; c++)
        worths[c] = (double)table->columns[c].filled / (double)(column_size(table, c) + 1);
    uint32_t *order = names_ranked(&table->names, worths);
    uint64_t room = byte_limit(table);
    for (size_t i = 0; i < table->names.count; i++) {
        Column *column = &table->columns[order[i]];
        column->is_left_out |= column_size(table, order[i]) > room;
        room -= column->is_left_out ? 0 : column_size(table, order[i]);
    }
    free(order);
    free(worths);
}

static void tell_of_left_out(const OtherColumns *table) {
    Buffer list = {0};
    size_t count = 0;
    for (size_t c = 0; c < table->names.count; c++)
        if (table->columns[c].is_left_out && table->columns[c].filled && count++ < NAMES_SHOWN)
            buffer_format(&list, "%s'%.40s'", list.size ? ", " : "", names_text(&table->names, c));
    if (count)
        note("the metadata would be huge, so it leaves out %zu column%s (%s%s); --meta-all keeps "
             "every column",
             count, plural(count), buffer_text(&list), count > NAMES_SHOWN ? ", ..." : "");
    if (table->has_too_many)
        warning("the metadata leaves out all columns past the limit of %d", MOST_COLUMNS);
    buffer_free(&list);
}

// ---- Writing ----

// The column of ids heads the documents' names, as in a joined table. One that only counts the rows
// does so only if the table is to be the input's own over again.
static uint32_t corner_column(const OtherColumns *table) {
    return table->has_names || table->keeps_all ? table->id_column : NO_NAME;
}

static void put_heading(Output *output, DistinctNames *headings, const char *name) {
    uint32_t number = add_distinct(headings, (Field){(char *)name, strlen(name)});
    table_put_value(output, names_text(headings->names, number));
}

// `shown` are the numbers of the columns between the names and the source.
static void put_header(const OtherColumns *table, const uint32_t *shown, size_t count,
                       Output *output) {
    Names names = {0};
    DistinctNames headings = {.names = &names};
    bool has_sources = table->sources.count > 1;
    const char *corner =
        names_find(&table->names, "doc", 3) == NO_NAME || !count ? "doc" : "doc_name";
    if (corner_column(table) != NO_NAME && (count || has_sources))
        corner = names_text(&table->names, corner_column(table));
    put_heading(output, &headings, corner + (*corner == '#' && corner[1])); // lest it be a comment
    for (size_t i = 0; i < count; i++)
        put_heading(output, &headings, names_text(&table->names, shown[i]));
    if (has_sources)
        put_heading(output, &headings, source_column_name(&names));
    table_end_row(output);
    distinct_names_free(&headings);
    names_free(&names);
}

// The semicolons and decimal commas of a file tell how to read its 1,200 and 1.200, but this table
// has tabs. So a column that does not tell by itself is written anew.
static void put_cell(const OtherColumns *table, uint32_t column, const char *text, Buffer *room,
                     Output *output) {
    const Column *tally = &table->columns[column];
    double number;
    if ((table->signs & SIGN_DECIMAL) == SIGN_DECIMAL_COMMA && !tally->has_words &&
        tally->signs & SIGN_DOUBTFUL && !(tally->signs & SIGN_DECIMAL) &&
        read_number_as(NOTATION_DECIMAL_COMMA, text, &number)) {
        room->size = 0;
        add_unambiguous_number(room, number);
        text = buffer_text(room);
    }
    table_put_value(output, text);
}

static void put_rows(OtherColumns *table, const uint32_t *shown, size_t count, Output *output) {
    const char **cells = allocate(table->names.count, sizeof *cells);
    uint64_t row = 0;
    size_t source = 0;
    Buffer page = {0}, room = {0};
    while (spool_list_next_page(&table->spool, &table->rows, &page))
        for (const char *at = page.bytes; at < page.bytes + page.size; row++) {
            ColumnNumber column;
            const char *text;
            while (text = take_cell(&at, &column), column != NAME_CELL)
                cells[column] = text;
            if (*text)
                table_put_name(output, text);
            else
                table_put_count(output, row + 1);
            for (size_t i = 0; i < count; cells[shown[i++]] = NULL)
                put_cell(table, shown[i], cells[shown[i]] ? cells[shown[i]] : "NA", &room, output);
            while (source + 1 < table->sources.count && table->first_rows[source + 1] <= row)
                source++;
            if (table->sources.count > 1)
                table_put_value(output, texts_at(&table->sources, source).text);
            table_end_row(output);
        }
    buffer_free(&page);
    buffer_free(&room);
    free(cells);
}

static bool is_shown(const Column *column) {
    return !column->is_left_out && (column->filled || column->has_given_name);
}

void other_columns_write(OtherColumns *table, Output *output) {
    keep_within_limit(table);
    tell_of_left_out(table);
    uint32_t *shown = allocate(table->names.count, sizeof *shown);
    size_t count = 0;
    for (uint32_t c = 0; c < table->names.count; c++)
        if (is_shown(&table->columns[c]) && c != corner_column(table))
            shown[count++] = c;
    put_header(table, shown, count, output);
    if (count || table->sources.count > 1)
        put_rows(table, shown, count, output);
    if (count)
        note("wrote %zu column%s about the documents, from '%.40s' on", count, plural(count),
             names_text(&table->names, shown[0]));
    free(shown);
}
