#include "stream/workbook.h"

#include <strings.h>

#include "base/error.h"
#include "base/names.h"
#include "base/path.h"

enum { MOST_SHEETS = 10000, MOST_STRING_BYTES = 16 << 20 };

typedef struct {
    Workbook *book;
    XmlHandlers handlers;
    size_t strings_member, styles_member;
    RichText rich;
    Names custom_numbers; // of the formats that the workbook defines
    CellFormat *custom;
    size_t custom_capacity;
    bool in_custom_formats, in_cell_styles;
} Reading;

void rich_text_open(RichText *rich, const char *element, XmlHandlers *handlers) {
    rich->in_guide |= strcmp(element, "rPh") == 0;
    if (strcmp(element, "t") == 0 && !rich->in_guide)
        handlers->text = &rich->text;
    if (rich->text.size > MOST_STRING_BYTES)
        fail("a cell of the workbook is longer than the limit of %d MiB", MOST_STRING_BYTES >> 20);
}

void rich_text_close(RichText *rich, const char *element) {
    rich->in_guide &= strcmp(element, "rPh") != 0;
}

static void open_in_workbook(void *context, const char *element, const char **attributes) {
    Workbook *book = ((Reading *)context)->book;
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

// A target is a path from the top of the archive if it begins with a slash, and otherwise from xl.
static size_t find_target(const Workbook *book, const char *target) {
    bool is_from_top = *target == '/' || strncmp(target, "../", 3) == 0;
    target += strspn(target, "./");
    for (size_t member = 0; member < archive_count(book->archive); member++) {
        const char *name = archive_member_name(book->archive, member);
        if (is_from_top ? strcasecmp(name, target) == 0
                        : strncasecmp(name, "xl/", 3) == 0 && strcasecmp(name + 3, target) == 0)
            return member;
    }
    return SIZE_MAX;
}

static void open_in_relations(void *context, const char *element, const char **attributes) {
    Reading *reading = context;
    Workbook *book = reading->book;
    if (strcmp(element, "Relationship") != 0)
        return;
    const char *type = base_name(xml_attribute(attributes, "Type"));
    const char *target = xml_attribute(attributes, "Target");
    const char *relation = xml_attribute(attributes, "Id");
    if (strcmp(type, "sharedStrings") == 0)
        reading->strings_member = find_target(book, target);
    if (strcmp(type, "styles") == 0)
        reading->styles_member = find_target(book, target);
    for (size_t i = 0; i < book->sheet_count && strcmp(type, "worksheet") == 0; i++)
        if (strcmp(book->sheets[i].relation, relation) == 0 &&
            (book->sheets[i].member = find_target(book, target)) == SIZE_MAX)
            fail("%s is damaged: it lacks %.80s, which is its sheet '%.40s'", book->name, target,
                 book->sheets[i].name);
}

static void open_in_strings(void *context, const char *element, const char **attributes) {
    (void)attributes;
    Reading *reading = context;
    rich_text_open(&reading->rich, element, &reading->handlers);
}

static void close_in_strings(void *context, const char *element) {
    Reading *reading = context;
    Workbook *book = reading->book;
    rich_text_close(&reading->rich, element);
    if (strcmp(element, "si") != 0)
        return;
    RESERVE(book->string_starts, book->string_capacity, book->string_count + 1);
    book->string_starts[book->string_count++] = book->strings.size;
    add_cell_string(buffer_text(&reading->rich.text), &book->strings);
    buffer_add_byte(&book->strings, '\0');
    reading->rich.text.size = 0;
}

static void open_in_styles(void *context, const char *element, const char **attributes) {
    Reading *reading = context;
    Workbook *book = reading->book;
    const char *number = xml_attribute(attributes, "numFmtId");
    reading->in_custom_formats |= strcmp(element, "numFmts") == 0;
    reading->in_cell_styles |= strcmp(element, "cellXfs") == 0;
    if (reading->in_custom_formats && strcmp(element, "numFmt") == 0) {
        uint32_t place = names_add(&reading->custom_numbers, number, strlen(number));
        RESERVE(reading->custom, reading->custom_capacity, reading->custom_numbers.count);
        reading->custom[place] = format_of_code(xml_attribute(attributes, "formatCode"));
    } else if (reading->in_cell_styles && strcmp(element, "xf") == 0) {
        uint32_t place = names_find(&reading->custom_numbers, number, strlen(number));
        RESERVE(book->formats, book->format_capacity, book->format_count + 1);
        book->formats[book->format_count++] =
            place == NO_NAME ? built_in_format(strtoul(number, NULL, 10)) : reading->custom[place];
    }
}

static void close_in_styles(void *context, const char *element) {
    Reading *reading = context;
    reading->in_custom_formats &= strcmp(element, "numFmts") != 0;
    reading->in_cell_styles &= strcmp(element, "cellXfs") != 0;
}

static void read_part(Reading *reading, size_t member, XmlHandlers handlers) {
    reading->handlers = handlers;
    reading->handlers.context = reading;
    if (member != SIZE_MAX)
        parse_xml(archive_open_raw_member(reading->book->archive, member), &reading->handlers);
}

Workbook workbook_read(const Input *input) {
    Workbook book = {input_name(input), .archive = input_archive(input)};
    Reading reading = {&book, .strings_member = archive_find(book.archive, "xl/sharedStrings.xml"),
                       .styles_member = SIZE_MAX};
    size_t relations = archive_find(book.archive, "xl/_rels/workbook*.xml.rels");
    read_part(&reading, archive_find(book.archive, "xl/workbook*.xml"),
              (XmlHandlers){.open = open_in_workbook});
    if (!book.sheet_count || relations == SIZE_MAX)
        fail("%s is a damaged workbook (xlsx): it does not list its sheets", book.name);
    read_part(&reading, relations, (XmlHandlers){.open = open_in_relations});
    read_part(&reading, reading.strings_member,
              (XmlHandlers){open_in_strings, .close = close_in_strings});
    read_part(&reading, reading.styles_member,
              (XmlHandlers){open_in_styles, .close = close_in_styles});
    buffer_free(&reading.rich.text);
    names_free(&reading.custom_numbers);
    free(reading.custom);
    return book;
}

void workbook_free(Workbook *book) {
    for (size_t i = 0; i < book->sheet_count; i++) {
        free(book->sheets[i].name);
        free(book->sheets[i].relation);
    }
    free(book->sheets);
    buffer_free(&book->strings);
    free(book->string_starts);
    free(book->formats);
}
