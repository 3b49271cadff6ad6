// The XML parts of a workbook. Form feeds part the input into what goes inside each, and the parts
// are then zipped with right checksums, which a fuzzer would never guess.
#include <string.h>

#include "base/buffer.h"
#include "base/memory.h"
#include "harness.h"
#include "io/compression.h"
#include "io/input.h"
#include "table/header.h"
#include "table/xlsx.h"

// A part that the input leaves empty gets its usual content. `start` and `end` are always there.
static const struct {
    const char *name, *start, *usual, *end;
} PARTS[] = {
    {"xl/s.xml", "<worksheet><sheetData>", "<row><c s='1'><v>7</v></c></row>",
     "</sheetData></worksheet>"},
    {"xl/styles.xml", "<styleSheet>",
     "<numFmts><numFmt numFmtId='164' formatCode='000-00'/></numFmts><cellXfs><xf/>"
     "<xf numFmtId='164'/><xf numFmtId='14'/><xf numFmtId='20'/><xf numFmtId='46'/></cellXfs>",
     "</styleSheet>"},
    {"xl/sharedStrings.xml", "<sst>", "<si><t>oak</t></si>", "</sst>"},
    {"xl/book.xml", "<workbook>", "<sheet name='S' id='a'/>", "</workbook>"},
    {"xl/_rels/book.xml.rels", "<Relationships>",
     "<Relationship Id='a' Type='worksheet' Target='s.xml'/>"
     "<Relationship Type='styles' Target='styles.xml'/>",
     "</Relationships>"},
    {"_rels/.rels", "<Relationships>", "<Relationship Type='officeDocument' Target='xl/book.xml'/>",
     "</Relationships>"},
    {"[Content_Types].xml", "<Types>", "", "</Types>"},
};

static void add_number(Buffer *bytes, uint64_t number, size_t size) {
    for (size_t i = 0; i < size; i++)
        buffer_add_byte(bytes, (char)(i < sizeof number ? number >> 8 * i : 0));
}

// What a file's own header and its entry in the zip's list have in common. It is not compressed.
static void add_description(Buffer *bytes, const char *name, const Buffer *content) {
    add_number(bytes, 20, 10); // the version; no flags, method or date
    add_number(bytes, checksum(0, content->bytes, content->size), 4);
    add_number(bytes, content->size, 4);
    add_number(bytes, content->size, 4);
    add_number(bytes, strlen(name), 4);
}

static void add_file(Buffer *zip, Buffer *list, const char *name, const Buffer *content) {
    buffer_add(list, "PK\1\2\24\0", 6);
    add_description(list, name, content);
    add_number(list, 0, 10);
    add_number(list, zip->size, 4);
    buffer_add_text(list, name);
    buffer_add_text(zip, "PK\3\4");
    add_description(zip, name, content);
    buffer_add_text(zip, name);
    buffer_add(zip, content->bytes, content->size);
}

// Whatever the cells hold, the sheet must come out as CSV whose rows all have one width.
static void read_workbook(const char *path, unsigned mode) {
    enum { MOST_RECORDS = 1000 };
    Input *sheet =
        (mode & 1 ? xlsx_sheet_of_texts : xlsx_sheet)(input_open(path), mode & 2 ? "2" : NULL);
    Lines *lines = lines_open(sheet, NULL);
    CsvReader *csv =
        csv_reader_open(lines, guess_dialect(lines, (Dialect){',', .quote = '"'}, ","));
    bool more = mode & 4 ? csv_skip_titles(csv) : csv_next(csv);
    for (size_t width = csv->count, i = 0; more && i < MOST_RECORDS; more = csv_next(csv), i++)
        if (csv->count != width)
            abort();
    csv_reader_close(csv);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static Buffer zip, list, content;
    zip.size = list.size = 0;
    const uint8_t *end = data + size - (size > 0);
    for (size_t i = 0; i < COUNT_OF(PARTS); i++) {
        const uint8_t *stop = data < end ? memchr(data, '\f', (size_t)(end - data)) : NULL;
        size_t length = (size_t)((stop ? stop : end) - data);
        content.size = 0;
        buffer_add_text(&content, PARTS[i].start);
        buffer_add(&content, length ? (const char *)data : PARTS[i].usual,
                   length ? length : strlen(PARTS[i].usual));
        buffer_add_text(&content, PARTS[i].end);
        add_file(&zip, &list, PARTS[i].name, &content);
        data += length + (stop != NULL);
    }
    size_t list_at = zip.size;
    buffer_add(&zip, list.bytes, list.size);
    buffer_add(&zip, "PK\5\6\0\0\0\0", 8);
    add_number(&zip, COUNT_OF(PARTS), 2);
    add_number(&zip, COUNT_OF(PARTS), 2);
    add_number(&zip, list.size, 4);
    add_number(&zip, list_at, 6);
    buffer_add_byte(&zip, (char)(size ? *end : 0));
    return try_reader(read_workbook, (const uint8_t *)zip.bytes, zip.size);
}
