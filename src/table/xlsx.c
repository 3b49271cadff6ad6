#include "table/xlsx.h"

#include <ctype.h>

#include "base/error.h"
#include "base/names.h"
#include "base/number.h"
#include "base/path.h"
#include "io/archive.h"
#include "table/field.h"
#include "table/xlsx_cells.h"
#include "table/xlsx_package.h"
#include "table/xml.h"

// ---- What the sheets share: their list, the strings and the formats ----

enum { MOST_SHEETS = 10000, MOST_STRING_BYTES = 16 << 20 };

typedef struct {
    char *name, *relation;
    size_t member; // SIZE_MAX for a chart
    bool is_hidden;
} Sheet;

typedef struct {
    const char *name;
    Archive *archive;
    Sheet *sheets;
    size_t sheet_count, sheet_capacity;
    Buffer strings; // each with its terminator
    size_t *string_starts, string_count, string_capacity;
    CellFormat *formats; // for each style that a cell may have
    size_t format_count, format_capacity;
    bool counts_from_1904;
} Workbook;

// A string may come in several runs, each with a font of its own, and then again as a guide to its
// pronunciation. Give these the elements within one, and `text` gets the runs alone.
typedef struct {
    Buffer text;
    bool in_guide;
} RichText;

typedef struct {
    Workbook *book;
    XmlHandlers handlers;
    const char *main_name; // of the part that lists the sheets
    size_t strings_member, styles_member;
    RichText rich;
    Names custom_numbers; // of the formats that the workbook defines
    CellFormat *custom;
    size_t custom_capacity;
    bool in_custom_formats, in_cell_styles;
} BookParser;

static void rich_text_open(RichText *rich, const char *element, XmlHandlers *handlers) {
    rich->in_guide |= strcmp(element, "rPh") == 0;
    if (strcmp(element, "t") == 0 && !rich->in_guide)
        handlers->text = &rich->text;
    if (rich->text.size > MOST_STRING_BYTES)
        fail("a cell of the workbook is longer than the limit of %d MiB", MOST_STRING_BYTES >> 20);
}

static void rich_text_close(RichText *rich, const char *element) {
    rich->in_guide &= strcmp(element, "rPh") != 0;
}

static void open_in_workbook(void *context, const char *element, const char **attributes) {
    Workbook *book = ((BookParser *)context)->book;
    if (strcmp(element, "workbookPr") == 0) {
        const char *value = xml_attribute(attributes, "date1904");
        book->counts_from_1904 |= strcmp(value, "1") == 0 || strcmp(value, "true") == 0;
    }
    if (strcmp(element, "sheet") != 0)
        return;
    if (book->sheet_count == MOST_SHEETS)
        fail("%s has more than the limit of %d sheets", book->name, MOST_SHEETS);
    Buffer name = {0};
    add_cell_string(xml_attribute(attributes, "name"), &name);
    RESERVE(book->sheets, book->sheet_capacity, book->sheet_count + 1);
    book->sheets[book->sheet_count++] =
        (Sheet){buffer_text(&name), copy_text(xml_attribute(attributes, "id")), SIZE_MAX,
                strcasestr(xml_attribute(attributes, "state"), "hidden") != NULL};
}

static void open_in_relations(void *context, const char *element, const char **attributes) {
    BookParser *parser = context;
    Workbook *book = parser->book;
    if (strcmp(element, "Relationship") != 0)
        return;
    const char *type = base_name(xml_attribute(attributes, "Type"));
    const char *target = xml_attribute(attributes, "Target");
    const char *relation = xml_attribute(attributes, "Id");
    if (strcmp(type, "sharedStrings") == 0)
        parser->strings_member = find_target(book->archive, parser->main_name, target);
    if (strcmp(type, "styles") == 0)
        parser->styles_member = find_target(book->archive, parser->main_name, target);
    for (size_t i = 0; i < book->sheet_count && strcmp(type, "worksheet") == 0; i++)
        if (strcmp(book->sheets[i].relation, relation) == 0 &&
            (book->sheets[i].member = find_target(book->archive, parser->main_name, target)) ==
                SIZE_MAX)
            fail("%s is damaged: it lacks %.80s, which is its sheet '%.40s'", book->name, target,
                 book->sheets[i].name);
}

static void open_in_strings(void *context, const char *element, const char **attributes) {
    (void)attributes;
    BookParser *parser = context;
    rich_text_open(&parser->rich, element, &parser->handlers);
}

static void close_in_strings(void *context, const char *element) {
    BookParser *parser = context;
    Workbook *book = parser->book;
    rich_text_close(&parser->rich, element);
    if (strcmp(element, "si") != 0)
        return;
    RESERVE(book->string_starts, book->string_capacity, book->string_count + 1);
    book->string_starts[book->string_count++] = book->strings.size;
    add_cell_string(buffer_text(&parser->rich.text), &book->strings);
    buffer_add_byte(&book->strings, '\0');
    parser->rich.text.size = 0;
}

static void open_in_styles(void *context, const char *element, const char **attributes) {
    BookParser *parser = context;
    Workbook *book = parser->book;
    const char *number = xml_attribute(attributes, "numFmtId");
    parser->in_custom_formats |= strcmp(element, "numFmts") == 0;
    parser->in_cell_styles |= strcmp(element, "cellXfs") == 0;
    if (parser->in_custom_formats && strcmp(element, "numFmt") == 0) {
        uint32_t place = names_add(&parser->custom_numbers, number, strlen(number));
        RESERVE(parser->custom, parser->custom_capacity, parser->custom_numbers.count);
        parser->custom[place] = format_of_code(xml_attribute(attributes, "formatCode"));
    } else if (parser->in_cell_styles && strcmp(element, "xf") == 0) {
        uint32_t place = names_find(&parser->custom_numbers, number, strlen(number));
        RESERVE(book->formats, book->format_capacity, book->format_count + 1);
        book->formats[book->format_count++] =
            place == NO_NAME ? built_in_format(strtoul(number, NULL, 10)) : parser->custom[place];
    }
}

static void close_in_styles(void *context, const char *element) {
    BookParser *parser = context;
    parser->in_custom_formats &= strcmp(element, "numFmts") != 0;
    parser->in_cell_styles &= strcmp(element, "cellXfs") != 0;
}

static void read_part(BookParser *parser, size_t member, XmlHandlers handlers) {
    parser->handlers = handlers;
    parser->handlers.context = parser;
    if (member != SIZE_MAX)
        parse_xml(archive_open_raw_member(parser->book->archive, member), &parser->handlers);
}

// The input is borrowed.
static Workbook workbook_read(const Input *input) {
    Workbook book = {input_name(input), .archive = input_archive(input)};
    BookParser parser = {&book,
                         .strings_member = archive_find(book.archive, "xl/sharedStrings.xml"),
                         .styles_member = SIZE_MAX};
    size_t main_part = find_workbook_part(book.archive);
    size_t relations =
        main_part == SIZE_MAX ? SIZE_MAX : find_relationships(book.archive, main_part);
    read_part(&parser, main_part, (XmlHandlers){.open = open_in_workbook});
    if (!book.sheet_count || relations == SIZE_MAX)
        fail("%s is a damaged workbook (xlsx): it does not list its sheets", book.name);
    parser.main_name = archive_member_name(book.archive, main_part);
    read_part(&parser, relations, (XmlHandlers){.open = open_in_relations});
    read_part(&parser, parser.strings_member,
              (XmlHandlers){open_in_strings, .close = close_in_strings});
    read_part(&parser, parser.styles_member,
              (XmlHandlers){open_in_styles, .close = close_in_styles});
    buffer_free(&parser.rich.text);
    names_free(&parser.custom_numbers);
    free(parser.custom);
    return book;
}

static void workbook_free(Workbook *book) {
    for (size_t i = 0; i < book->sheet_count; i++) {
        free(book->sheets[i].name);
        free(book->sheets[i].relation);
    }
    free(book->sheets);
    buffer_free(&book->strings);
    free(book->string_starts);
    free(book->formats);
}

// ---- The cells of one sheet ----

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
    const CellFormat *format;
    bool has_formula;
    RichText value;
    Buffer plain;
    uint64_t errors, error_row, uncomputed, uncomputed_row;
} SheetParser;

static _Noreturn void fail_sheet(const SheetParser *parser, const char *cause) {
    fail("%s is damaged: near row %llu of its sheet '%.40s', %s", parser->book->name,
         (unsigned long long)parser->row, parser->sheet->name, cause);
}

// A row or a cell that does not say where it is follows the one before.
static void open_row(SheetParser *parser, const char *number) {
    uint64_t row = parser->row + 1;
    if (*number && (!parse_count(number, strlen(number), &row) || row <= parser->row))
        fail_sheet(parser, "the rows are out of order");
    if (row > MOST_ROWS)
        fail_sheet(parser, "a row's number is past the limit");
    parser->row = row;
    parser->column = 0;
}

static void open_cell(SheetParser *parser, const char **attributes) {
    uint64_t column = 0;
    for (const char *at = xml_attribute(attributes, "r");
         isalpha((unsigned char)*at) && column <= MOST_COLUMNS; at++)
        column = 26 * column + (uint64_t)(*at & 31);
    column = column ? column : parser->column + 1;
    if (!parser->row || column <= parser->column || column > MOST_COLUMNS)
        fail_sheet(parser, "a cell is out of order, or its column is past the limit");
    parser->column = column;
    const char *type = xml_attribute(attributes, "t");
    parser->type = !*type || *type == 'n'   ? NUMBER
                   : strcmp(type, "s") == 0 ? SHARED_STRING
                   : *type == 'b'           ? BOOLEAN
                   : *type == 'e'           ? ERROR
                                            : STRING;
    size_t style = strtoul(xml_attribute(attributes, "s"), NULL, 10);
    const Workbook *book = parser->book;
    static const CellFormat GENERAL;
    parser->format = style < book->format_count ? &book->formats[style] : &GENERAL;
    parser->value.text.size = parser->plain.size = 0;
    parser->has_formula = false;
    parser->in_cell = true;
}

static void open_element(void *context, const char *element, const char **attributes) {
    SheetParser *parser = context;
    if (!parser->in_data)
        parser->in_data = strcmp(element, "sheetData") == 0;
    else if (strcmp(element, "c") == 0)
        open_cell(parser, attributes);
    else if (!parser->in_cell && strcmp(element, "row") == 0)
        open_row(parser, xml_attribute(attributes, "r"));
    else if (parser->in_cell && strcmp(element, "v") == 0 && !parser->value.text.size)
        parser->handlers.text = &parser->value.text;
    else if (strcmp(element, "f") == 0)
        parser->has_formula = true;
    else if (parser->in_cell)
        rich_text_open(&parser->value, element, &parser->handlers);
}

static void spell_value(SheetParser *parser, const char *value) {
    const Workbook *book = parser->book;
    uint64_t number;
    if (parser->type == NUMBER) {
        add_cell_number(value, parser->format, book->counts_from_1904, &parser->plain);
    } else if (parser->type == SHARED_STRING) {
        if (!parse_count(value, strlen(value), &number) || number >= book->string_count)
            fail_sheet(parser, "a cell refers to a string that the workbook lacks");
        buffer_add_text(&parser->plain, book->strings.bytes + book->string_starts[number]);
    } else if (parser->type == BOOLEAN) {
        buffer_add_text(&parser->plain, *value == '0' || *value == 'f' ? "FALSE" : "TRUE");
    } else if (parser->type == ERROR && parser->blanks_errors) {
        parser->error_row = parser->errors++ ? parser->error_row : parser->row;
    } else {
        add_cell_string(value, &parser->plain);
    }
}

static void close_cell(SheetParser *parser) {
    parser->in_cell = false;
    if (parser->value.text.size)
        spell_value(parser, buffer_text(&parser->value.text));
    else if (parser->has_formula && parser->type == NUMBER && !parser->uncomputed++)
        parser->uncomputed_row = parser->row;
    // An error that is blanked still fills its cell, so that its row stays a document.
    if (!parser->plain.size && !(parser->type == ERROR && parser->value.text.size))
        return;
    if (parser->grid)
        cell_grid_add(parser->grid, (uint32_t)parser->row - 1, (uint32_t)parser->column - 1,
                      buffer_text(&parser->plain), parser->plain.size);
    else
        parser->handlers.is_ended = true;
}

static void close_element(void *context, const char *element) {
    SheetParser *parser = context;
    if (parser->in_cell && strcmp(element, "c") == 0)
        close_cell(parser);
    else if (parser->in_cell)
        rich_text_close(&parser->value, element);
    else if (strcmp(element, "sheetData") == 0)
        parser->in_data = false;
}

static void read_cells(SheetParser *parser, Input *part) {
    parser->handlers = (XmlHandlers){open_element, close_element, .context = parser};
    parse_xml(part, &parser->handlers);
    buffer_free(&parser->value.text);
    buffer_free(&parser->plain);
}

// Reads only as far as the first cell that holds something.
static bool worksheet_has_data(const Workbook *book, const Sheet *sheet) {
    SheetParser parser = {book, .sheet = sheet};
    if (sheet->member != SIZE_MAX)
        read_cells(&parser, archive_open_raw_member(book->archive, sheet->member));
    return parser.handlers.is_ended;
}

// The sheet as CSV, or NULL if it has no data. An error such as #N/A is spelled as Excel shows it,
// unless `blanks_errors`.
static Input *worksheet_as_csv(const Workbook *book, const Sheet *sheet, bool blanks_errors) {
    if (sheet->member == SIZE_MAX)
        return NULL;
    Input *part = archive_open_raw_member(book->archive, sheet->member);
    SheetParser parser = {book, sheet, .grid = cell_grid_new(input_origin(part)),
                          .blanks_errors = blanks_errors};
    read_cells(&parser, part);
    if (parser.uncomputed)
        warning("%s:%llu: a formula has no saved value, and is read as blank (%llu in all); saving "
                "the workbook from a spreadsheet computes them",
                book->name, (unsigned long long)parser.uncomputed_row,
                (unsigned long long)parser.uncomputed);
    if (parser.errors)
        warning("%s:%llu: a cell holds an error such as #N/A, and is read as blank (%llu in all)",
                book->name, (unsigned long long)parser.error_row,
                (unsigned long long)parser.errors);
    return cell_grid_as_csv(parser.grid, book->name);
}

// ---- Choosing a sheet ----

bool is_workbook(const Input *input) {
    Archive *archive = input_archive(input);
    return archive && (archive_is_workbook(archive) || (archive_is_unknown_package(archive) &&
                                                        find_workbook_part(archive) != SIZE_MAX));
}

static size_t first_with_data(const Workbook *book) {
    for (int hidden = 0; hidden < 2; hidden++)
        for (size_t i = 0; i < book->sheet_count; i++)
            if (book->sheets[i].is_hidden == hidden && worksheet_has_data(book, &book->sheets[i]))
                return i;
    fail("%s is empty: none of its sheets has data", book->name);
}

static const Sheet *choose_sheet(const Workbook *book, const char *given, const char *option) {
    size_t count = book->sheet_count;
    Field *names = allocate(count, sizeof *names);
    for (size_t i = 0; i < count; i++)
        names[i] = (Field){book->sheets[i].name, strlen(book->sheets[i].name)};
    Buffer list = {0};
    list_columns(names, count, &list);
    size_t chosen = given ? find_column(names, count, given, true) : first_with_data(book);
    if (chosen == SIZE_MAX)
        fail("%s has no sheet '%s', only %s", book->name, given, list.bytes);
    if (!given && count > 1)
        note("%s: reading the sheet '%s', the first with data of %s; %s picks another", book->name,
             names[chosen].text, list.bytes, option);
    buffer_free(&list);
    free(names);
    return &book->sheets[chosen];
}

static Input *open_sheet(Input *workbook, const char *given, const char *option,
                         bool blanks_errors) {
    if (!is_workbook(workbook))
        fail("%s is not an Excel workbook (xlsx), so it has no sheets", input_name(workbook));
    Workbook book = workbook_read(workbook);
    const Sheet *sheet = choose_sheet(&book, given, option);
    Input *csv = worksheet_as_csv(&book, sheet, blanks_errors);
    if (!csv)
        fail("%s: the sheet '%s' is empty", book.name, sheet->name);
    workbook_free(&book);
    input_close(workbook);
    return csv;
}

Input *xlsx_sheet(Input *workbook, const char *sheet) {
    return open_sheet(workbook, sheet, "--sheet", false);
}

Input *xlsx_sheet_of_texts(Input *workbook, const char *sheet) {
    return open_sheet(workbook, sheet, "--sheet", true);
}

Input *xlsx_sheet_of_metadata(Input *workbook, const char *sheet) {
    return open_sheet(workbook, sheet, "--meta-sheet", true);
}

Input *sheet_if_workbook(Input *input) {
    return is_workbook(input) ? xlsx_sheet(input, NULL) : input;
}
