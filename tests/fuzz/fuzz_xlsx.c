// The XML parts of a workbook. Form feeds part the input into what goes inside each. This file
// stands in for libarchive and hands the parts out, so that no checksum stops the fuzzer.
#include <string.h>

#include "base/buffer.h"
#include "base/memory.h"
#include "harness.h"
#include "io/input.h"
#include "io/libarchive.h"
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

static Buffer contents[COUNT_OF(PARTS)];

struct Unpacker {
    size_t entries, used; // that have been listed, and bytes of the last that have been read
};

Unpacker *unpacker_of_zip(const Input *packed, const SeekableFile *file) {
    (void)packed, (void)file;
    return allocate(1, sizeof(Unpacker));
}

Unpacker *unpacker_of_stream(Input *packed, Packing packing) {
    (void)packed, (void)packing;
    abort();
}

void unpacker_close(Unpacker *unpacker) {
    free(unpacker);
}

bool unpacker_next(Unpacker *unpacker, ArchiveEntry *entry) {
    size_t part = unpacker->entries++;
    if (part < COUNT_OF(PARTS))
        *entry = (ArchiveEntry){PARTS[part].name, .size = contents[part].size, .is_file = true};
    return part < COUNT_OF(PARTS);
}

size_t unpacker_read(Unpacker *unpacker, void *bytes, size_t size) {
    const Buffer *content = &contents[unpacker->entries - 1];
    size = smaller(size, content->size - unpacker->used);
    memcpy(bytes, content->bytes + unpacker->used, size);
    unpacker->used += size;
    return size;
}

// Whatever the cells hold, the sheet must come out as CSV whose rows all have one width.
static void read_workbook(const char *path, unsigned mode) {
    enum { MOST_BYTES = 64 << 10 }; // one cell far down makes millions of blank rows
    Input *sheet =
        (mode & 1 ? xlsx_sheet_of_texts : xlsx_sheet)(input_open(path), mode & 2 ? "2" : NULL);
    size_t size;
    input_peek(sheet, MOST_BYTES, &size);
    if (size >= MOST_BYTES)
        return;
    Lines *lines = lines_open(sheet, NULL);
    CsvReader *csv =
        csv_reader_open(lines, guess_dialect(lines, (Dialect){',', .quote = '"'}, ","));
    bool more = mode & 4 ? csv_skip_titles(csv) : csv_next(csv);
    for (size_t width = csv->count; more; more = csv_next(csv))
        if (csv->count != width)
            abort();
    csv_reader_close(csv);
}

size_t LLVMFuzzerMutate(uint8_t *data, size_t size, size_t most);
size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t most, unsigned seed);

static bool is_markup(uint8_t byte) {
    return byte < ' ' || byte > '~' || strchr("<>'&", byte);
}

// Few changes leave XML well formed, so three in four are kept within one value or text.
size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t most, unsigned seed) {
    size_t start = size ? seed / 4 % size : 0;
    while (start < size && !(start > 1 && ((data[start - 1] == '\'' && data[start - 2] == '=') ||
                                           (data[start - 1] == '>' && data[start] != '<'))))
        start++;
    uint8_t value[64];
    size_t end = start;
    while (end < size && !is_markup(data[end]))
        end++;
    size_t room = smaller(sizeof value, most - smaller(most, size - (end - start)));
    if (seed % 4 == 0 || end == start || end - start > room)
        return LLVMFuzzerMutate(data, size, most);
    memcpy(value, data + start, end - start);
    size_t length = LLVMFuzzerMutate(value, end - start, room);
    memmove(data + start + length, data + end, size - end);
    for (size_t i = 0; i < length; i++)
        data[start + i] = is_markup(value[i]) ? (uint8_t)('0' + value[i] % 10) : value[i];
    return size - (end - start) + length;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    const uint8_t *end = data + size - (size > 0);
    for (size_t i = 0; i < COUNT_OF(PARTS); i++) {
        const uint8_t *stop = data < end ? memchr(data, '\f', (size_t)(end - data)) : NULL;
        size_t length = (size_t)((stop ? stop : end) - data);
        Buffer *content = &contents[i];
        content->size = 0;
        buffer_add_text(content, PARTS[i].start);
        buffer_add(content, length ? (const char *)data : PARTS[i].usual,
                   length ? length : strlen(PARTS[i].usual));
        buffer_add_text(content, PARTS[i].end);
        data += length + (stop != NULL);
    }
    const uint8_t zip[] = {'P', 'K', 3, 4, 20, 0, 0, 0, 0, 0, size ? *end : 0};
    return try_reader(read_workbook, zip, sizeof zip);
}
