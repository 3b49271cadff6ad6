// The text of a table's cell, and what is done with such texts: trimming and comparing them,
// finding a column by its name, and keeping lists of them.
#ifndef TTS_TABLE_FIELD_H
#define TTS_TABLE_FIELD_H

#include "base/names.h"

typedef struct {
    char *text;
    size_t length;
} Field;

// Without the spaces, tabs and no-break spaces around it. The terminator stays where it was.
static inline Field trimmed(Field field) {
    for (;;) {
        const char *text = field.text, *end = text + field.length;
        size_t lead = 0, trail = 0;
        if (field.length && (*text == ' ' || *text == '\t'))
            lead = 1;
        else if (field.length && (end[-1] == ' ' || end[-1] == '\t'))
            trail = 1;
        else if (field.length > 1 && memcmp(text, "\xc2\xa0", 2) == 0)
            lead = 2;
        else if (field.length > 1 && memcmp(end - 2, "\xc2\xa0", 2) == 0)
            trail = 2;
        else
            return field;
        field = (Field){field.text + lead, field.length - lead - trail};
    }
}

// Trimmed, in normal form C and terminated, in `room`.
Field normal_name(Field field, Buffer *room);

// Whether the trimmed field is one of `words`, which bars separate, in any case of letters.
bool field_is(Field field, const char *words);

// Whether the field is blank, or is how R, NumPy or a spreadsheet spells a missing value.
bool is_missing(Field field);

// Names that must stay apart. Start from {names}.
typedef struct {
    Names *names;
    size_t renamed;
    Buffer room;
    uint32_t *repeats; // of each name
    size_t repeat_capacity;
} DistinctNames;

// Adds a name, and returns its number. An empty one becomes its position, from 1, and a repeated
// one gets a suffix: .1, .2 and so on.
uint32_t add_distinct(DistinctNames *distinct, Field field);

// Warns of any that were renamed, and frees all but the names.
void distinct_names_finish(DistinctNames *distinct, const char *source);
void distinct_names_free(DistinctNames *distinct); // the same, with no warning

// A list of texts, which unlike names may be empty or repeat. {0} is empty.

typedef struct {
    size_t count;
    Buffer text;
    size_t *starts, capacity;
} Texts;

// The text ends at its first NUL, if it has one. Bytes that are not UTF-8 are read as Windows-1252.
void texts_add(Texts *texts, const char *text, size_t length);

// Terminated, and empty past the last.
Field texts_at(const Texts *texts, size_t index);

// Adds them all to `names`, keeping repeats apart.
void name_by_texts(Names *names, const Texts *texts, const char *source);

void texts_free(Texts *texts);

// The position of a column, given by name (in any case) or by number from 1; SIZE_MAX if the row
// has none such. Names count only if `is_header`.
size_t find_column(const Field *row, size_t count, const char *column, bool is_header);

// What to call the column that tells each document's input, beside the columns that a table has.
const char *source_column_name(const Names *columns);

// Appends the first fields with their numbers, for a message.
void list_columns(const Field *row, size_t count, Buffer *list);

// Appends the texts, separated by commas, for a message.
void list_texts(const Texts *texts, Buffer *list);

#endif
