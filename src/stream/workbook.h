// The parts of an xlsx file that its sheets share: their list, the strings, and the formats.
#ifndef TTS_STREAM_WORKBOOK_H
#define TTS_STREAM_WORKBOOK_H

#include "stream/archive.h"
#include "stream/cell_format.h"
#include "stream/xml.h"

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

// The input is borrowed.
Workbook workbook_read(const Input *input);
void workbook_free(Workbook *book);

// A string may come in several runs, each with a font of its own, and then again as a guide to its
// pronunciation. Give these the elements within one, and `text` gets the runs alone.
typedef struct {
    Buffer text;
    bool in_guide;
} RichText;

void rich_text_open(RichText *rich, const char *element, XmlHandlers *handlers);
void rich_text_close(RichText *rich, const char *element);

#endif
