// What the columns of a table of metadata are called, and what they hold.
#include "text/document_table.h"

#include "base/error.h"
#include "stream/fold.h"

bool says_something(const char *path) {
    Input *input = input_open(path);
    bool is_bare = input_starts_with(input, "doc\n");
    input_close(input);
    return !is_bare;
}

size_t document_table_column(const DocumentTable *metadata, const char *column) {
    const SmallTable *table = &metadata->table;
    size_t found = find_column(table->header, table->width, column, table->header != NULL);
    if (found != SIZE_MAX)
        return found;
    if (!table->header)
        fail("%s has no column '%s': it has no header, so give a number from 1 to %zu", table->path,
             column, table->width);
    Buffer list = {0};
    list_columns(table->header, table->width, &list);
    fail("%s has no column '%s', only %s", table->path, column, list.bytes);
}

void doubt_spellings(const Names *labels, const char *path) {
    Names folded = {0};
    Buffer room = {0};
    for (size_t i = 0; i < labels->count && folded.count == i; i++) {
        room.size = 0;
        add_folded(names_text(labels, i), names_length(labels, i), &room);
        room.size -= room.size > 1 && room.bytes[room.size - 1] == '.';
        uint32_t twin = names_add(&folded, buffer_text(&room), room.size);
        if (twin < i)
            warning("%s: '%.60s' and '%.60s' are taken for two labels", path,
                    names_text(labels, twin), names_text(labels, i));
    }
    names_free(&folded);
    buffer_free(&room);
}
