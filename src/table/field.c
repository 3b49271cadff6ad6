#include "table/field.h"

#include <strings.h>

#include "base/number.h"
#include "base/utf8.h"

Field normal_name(Field field, Buffer *room) {
    field = trimmed(field);
    room->size = 0;
    utf8_add_composed(field.text, field.length, room);
    return (Field){buffer_text(room), room->size};
}

bool field_is(Field field, const char *words) {
    field = trimmed(field);
    for (size_t length; *words; words += length + (words[length] == '|')) {
        length = strcspn(words, "|");
        if (length == field.length && strncasecmp(words, field.text, length) == 0)
            return true;
    }
    return false;
}

bool is_missing(Field field) {
    static const char *const spellings[] = {"", "NA", "NaN", "nan", "#N/A"};
    field = trimmed(field);
    for (size_t i = 0; i < COUNT_OF(spellings); i++)
        if (field.length == strlen(spellings[i]) &&
            memcmp(field.text, spellings[i], field.length) == 0)
            return true;
    return false;
}

uint32_t add_distinct(DistinctNames *distinct, Field field) {
    Buffer *room = &distinct->room;
    uint32_t next = (uint32_t)distinct->names->count;
    if (!normal_name(field, room).length)
        buffer_format(room, "%u", next + 1);
    uint32_t first = names_add(distinct->names, room->bytes, room->size);
    if (first == next)
        return next;
    RESERVE_ZEROED(distinct->repeats, distinct->repeat_capacity, first + 1);
    for (size_t length = room->size; distinct->names->count == next; room->size = length) {
        buffer_format(room, ".%u", ++distinct->repeats[first]);
        names_add(distinct->names, room->bytes, room->size);
    }
    distinct->renamed++;
    return next;
}

void distinct_names_finish(DistinctNames *distinct, const char *source) {
    for (size_t i = 0, shown = 0; i < distinct->repeat_capacity && !shown; i++)
        if ((shown = distinct->repeats[i]))
            warning("%s: %zu repeated name%s kept apart by a suffix, as in '%.60s.1'", source,
                    distinct->renamed, distinct->renamed == 1 ? " is" : "s are",
                    names_text(distinct->names, i));
    distinct_names_free(distinct);
}

void distinct_names_free(DistinctNames *distinct) {
    buffer_free(&distinct->room);
    free(distinct->repeats);
    *distinct = (DistinctNames){.names = distinct->names};
}

void texts_add(Texts *texts, const char *text, size_t length) {
    length = strnlen(text, length);
    RESERVE(texts->starts, texts->capacity, texts->count + 2);
    texts->starts[texts->count++] = texts->text.size;
    if (utf8_valid_length(text, length) == length)
        buffer_add(&texts->text, text, length);
    else
        utf8_mend_line(text, length, &texts->text);
    buffer_add_byte(&texts->text, '\0');
    texts->starts[texts->count] = texts->text.size;
}

Field texts_at(const Texts *texts, size_t index) {
    if (index >= texts->count)
        return (Field){"", 0};
    return (Field){texts->text.bytes + texts->starts[index],
                   texts->starts[index + 1] - texts->starts[index] - 1};
}

void name_by_texts(Names *names, const Texts *texts, const char *source) {
    DistinctNames distinct = {.names = names};
    for (size_t i = 0; i < texts->count; i++)
        add_distinct(&distinct, texts_at(texts, i));
    distinct_names_finish(&distinct, source);
}

void texts_free(Texts *texts) {
    buffer_free(&texts->text);
    free(texts->starts);
    *texts = (Texts){0};
}

enum { NAMES_SHOWN = 12 };

static const char *folded(Field field, Buffer *room) {
    field = trimmed(field);
    room->size = 0;
    utf8_add_folded(field.text, field.length, room);
    return buffer_text(room);
}

size_t find_column(const Field *row, size_t count, const char *column, bool is_header) {
    Buffer wanted = {0}, name = {0};
    size_t found = SIZE_MAX;
    folded((Field){(char *)column, strlen(column)}, &wanted);
    for (size_t i = count; is_header && i-- > 0;)
        if (strcmp(folded(row[i], &name), wanted.bytes) == 0 &&
            (found == SIZE_MAX || strcmp(row[found].text, column) != 0))
            found = i;
    uint64_t number;
    if (found == SIZE_MAX && parse_count(column, strlen(column), &number) && number >= 1 &&
        number <= count)
        found = number - 1;
    buffer_free(&wanted);
    buffer_free(&name);
    return found;
}

const char *source_column_name(const Names *columns) {
    for (size_t i = 0; i < columns->count; i++)
        if (field_is((Field){(char *)names_text(columns, i), names_length(columns, i)}, "source"))
            return "source_file";
    return "source";
}

void list_columns(const Field *row, size_t count, Buffer *list) {
    for (size_t i = 0; i < smaller(count, NAMES_SHOWN); i++)
        buffer_format(list, "%s%zu '%.24s'", i ? ", " : "", i + 1, row[i].text);
    buffer_add_text(list, count > NAMES_SHOWN ? ", ..." : "");
    buffer_text(list);
}

enum { TEXTS_LISTED = 12 };

void list_texts(const Texts *texts, Buffer *list) {
    for (size_t i = 0; i < smaller(texts->count, TEXTS_LISTED); i++)
        buffer_format(list, "%s%.60s", i ? ", " : "", texts_at(texts, i).text);
    buffer_add_text(list, texts->count > TEXTS_LISTED ? ", ..." : texts->count ? "" : "nothing");
}
