#include "stream/field.h"

#include <strings.h>

#include "stream/utf8.h"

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
    buffer_free(&distinct->room);
    free(distinct->repeats);
    *distinct = (DistinctNames){.names = distinct->names};
}
