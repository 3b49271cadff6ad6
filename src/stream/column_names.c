#include "stream/column_names.h"

#include "base/number.h"
#include "stream/fold.h"

enum { NAMES_SHOWN = 12 };

static const char *folded(Field field, Buffer *room) {
    field = trimmed(field);
    room->size = 0;
    add_folded(field.text, field.length, room);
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

void list_columns(const Field *row, size_t count, Buffer *list) {
    for (size_t i = 0; i < smaller(count, NAMES_SHOWN); i++)
        buffer_format(list, "%s%zu '%.24s'", i ? ", " : "", i + 1, row[i].text);
    buffer_add_text(list, count > NAMES_SHOWN ? ", ..." : "");
    buffer_text(list);
}
