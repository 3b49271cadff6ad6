#include "stream/worksheet.h"

#include <ctype.h>

#include "base/error.h"
#include "base/number.h"
#include "stream/cell_grid.h"

// Excel's own limits are 2^20 rows and 2^14 columns, but programs write larger sheets for each
// other.
enum { MOST_ROWS = 1 << 26, MOST_COLUMNS = 1 << 20 };

typedef enum { NUMBER, SHARED_STRING, STRING, BOOLEAN, ERROR } CellType;

typedef struct {
    const Workbook *book;
    const Sheet *sheet;
    XmlHandlers handlers;
    CellGrid *grid; // NULL if the question is only whether there are data
    bool blanks_errors, in_data, in_cell;
    uint64_t row, column; // of the latest cell, from 1
    CellType type;
    CellFormat format;
    bool has_formula;
    RichText value;
    Buffer plain;
    uint64_t errors, error_row, uncomputed, uncomputed_row;
} Reading;

static _Noreturn void fail_sheet(const Reading *reading, const char *cause) {
    fail("%s is damaged: near row %llu of its sheet '%.40s', %s", reading->book->name,
         (unsigned long long)reading->row, reading->sheet->name, cause);
}

// A row or a cell that does not say where it is follows the one before.
static void open_row(Reading *reading, const char *number) {
    uint64_t row = reading->row + 1;
    if (*number && (!parse_count(number, strlen(number), &row) || row <= reading->row))
        fail_sheet(reading, "the rows are out of order");
    if (row > MOST_ROWS)
        fail_sheet(reading, "a row's number is past the limit");
    reading->row = row;
    reading->column = 0;
}

static void open_cell(Reading *reading, const char **attributes) {
    uint64_t column = 0;
    for (const char *at = xml_attribute(attributes, "r");
         isalpha((unsigned char)*at) && column <= MOST_COLUMNS; at++)
        column = 26 * column + (uint64_t)(*at & 31);
    column = column ? column : reading->column + 1;
    if (!reading->row || column <= reading->column || column > MOST_COLUMNS)
        fail_sheet(reading, "a cell is out of order, or its column is past the limit");
    reading->column = column;
    const char *type = xml_attribute(attributes, "t");
    reading->type = !*type || *type == 'n'   ? NUMBER
                    : strcmp(type, "s") == 0 ? SHARED_STRING
                    : *type == 'b'           ? BOOLEAN
                    : *type == 'e'           ? ERROR
                                             : STRING;
    size_t style = strtoul(xml_attribute(attributes, "s"), NULL, 10);
    const Workbook *book = reading->book;
    reading->format = style < book->format_count ? book->formats[style] : (CellFormat){0};
    reading->value.text.size = reading->plain.size = 0;
    reading->has_formula = false;
    reading->in_cell = true;
}

static void open_element(void *context, const char *element, const char **attributes) {
    Reading *reading = context;
    if (!reading->in_data)
        reading->in_data = strcmp(element, "sheetData") == 0;
    else if (strcmp(element, "c") == 0)
        open_cell(reading, attributes);
    else if (!reading->in_cell && strcmp(element, "row") == 0)
        open_row(reading, xml_attribute(attributes, "r"));
    else if (reading->in_cell && strcmp(element, "v") == 0 && !reading->value.text.size)
        reading->handlers.text = &reading->value.text;
    else if (strcmp(element, "f") == 0)
        reading->has_formula = true;
    else if (reading->in_cell)
        rich_text_open(&reading->value, element, &reading->handlers);
}

static void spell_value(Reading *reading, const char *value) {
    const Workbook *book = reading->book;
    uint64_t number;
    if (reading->type == NUMBER) {
        add_cell_number(value, reading->format, book->counts_from_1904, &reading->plain);
    } else if (reading->type == SHARED_STRING) {
        if (!parse_count(value, strlen(value), &number) || number >= book->string_count)
            fail_sheet(reading, "a cell refers to a string that the workbook lacks");
        buffer_add_text(&reading->plain, book->strings.bytes + book->string_starts[number]);
    } else if (reading->type == BOOLEAN) {
        buffer_add_text(&reading->plain, *value == '0' || *value == 'f' ? "FALSE" : "TRUE");
    } else if (reading->type == ERROR && reading->blanks_errors) {
        reading->error_row = reading->errors++ ? reading->error_row : reading->row;
    } else {
        add_cell_string(value, &reading->plain);
    }
}

static void close_cell(Reading *reading) {
    reading->in_cell = false;
    if (reading->value.text.size)
        spell_value(reading, buffer_text(&reading->value.text));
    else if (reading->has_formula && reading->type == NUMBER && !reading->uncomputed++)
        reading->uncomputed_row = reading->row;
    // An error that is blanked still fills its cell, so that its row stays a document.
    if (!reading->plain.size && !(reading->type == ERROR && reading->value.text.size))
        return;
    if (reading->grid)
        cell_grid_add(reading->grid, (uint32_t)reading->row - 1, (uint32_t)reading->column - 1,
                      buffer_text(&reading->plain), reading->plain.size);
    else
        reading->handlers.is_ended = true;
}

static void close_element(void *context, const char *element) {
    Reading *reading = context;
    if (reading->in_cell && strcmp(element, "c") == 0)
        close_cell(reading);
    else if (reading->in_cell)
        rich_text_close(&reading->value, element);
    else if (strcmp(element, "sheetData") == 0)
        reading->in_data = false;
}

static void read_cells(Reading *reading, Input *part) {
    reading->handlers = (XmlHandlers){open_element, close_element, .context = reading};
    parse_xml(part, &reading->handlers);
    buffer_free(&reading->value.text);
    buffer_free(&reading->plain);
}

bool worksheet_has_data(const Workbook *book, const Sheet *sheet) {
    Reading reading = {book, .sheet = sheet};
    if (sheet->member != SIZE_MAX)
        read_cells(&reading, archive_open_raw_member(book->archive, sheet->member));
    return reading.handlers.is_ended;
}

Input *worksheet_as_csv(const Workbook *book, const Sheet *sheet, bool blanks_errors) {
    if (sheet->member == SIZE_MAX)
        return NULL;
    Input *part = archive_open_raw_member(book->archive, sheet->member);
    Reading reading = {book, sheet, .grid = cell_grid_new(input_origin(part)),
                       .blanks_errors = blanks_errors};
    read_cells(&reading, part);
    if (reading.uncomputed)
        warning("%s:%llu: a formula has no saved value, and is read as blank (%llu in all); saving "
                "the workbook from a spreadsheet computes them",
                book->name, (unsigned long long)reading.uncomputed_row,
                (unsigned long long)reading.uncomputed);
    if (reading.errors)
        warning("%s:%llu: a cell holds an error such as #N/A, and is read as blank (%llu in all)",
                book->name, (unsigned long long)reading.error_row,
                (unsigned long long)reading.errors);
    return cell_grid_as_csv(reading.grid, book->name);
}
