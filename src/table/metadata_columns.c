#include "table/metadata_columns.h"

#include "base/error.h"
#include "base/utf8.h"

size_t metadata_column(const MetadataTable *metadata, const char *column) {
    const SmallTable *table = &metadata->table;
    size_t found = find_column(table->header, table->width, column, table->header != NULL);
    // The name may have been copied from one of our tables, with its guard.
    if (found == SIZE_MAX && table->header && *column == '\\')
        found = find_column(table->header, table->width, column + 1, true);
    if (found != SIZE_MAX)
        return found;
    if (!table->header)
        fail("%s has no column '%s': it has no header, so give a number from 1 to %zu", table->path,
             column, table->width);
    Buffer list = {0};
    list_columns(table->header, table->width, &list);
    fail("%s has no column '%s', only %s", table->path, column, list.bytes);
}

static char *column_name(const SmallTable *table, size_t column, bool is_title) {
    Buffer name = {0};
    if (!table->header || !table->header[column].length)
        buffer_format(&name, "%s%zu", is_title ? "column " : "", column + 1);
    else if (is_title)
        buffer_add_text(&name, table->header[column].text);
    else
        buffer_format(&name, "'%.60s'", table->header[column].text);
    return buffer_text(&name);
}

char *metadata_column_title(const MetadataTable *metadata, size_t column) {
    return column_name(&metadata->table, column, true);
}

char *metadata_column_label(const MetadataTable *metadata, size_t column) {
    return column_name(&metadata->table, column, false);
}

Notation given_notation(const MetadataTable *metadata, size_t column) {
    const SmallTable *table = &metadata->table;
    const TextList *types = &metadata->options->types;
    Buffer name = {0};
    Notation given = NOTATION_UNKNOWN;
    for (size_t i = 0; i < types->count; i++) {
        Notation notation = parse_column_notation(types->items[i], &name);
        if (find_column(table->header, table->width, name.bytes, table->header != NULL) == column)
            given = notation;
    }
    buffer_free(&name);
    return given;
}

static void require_typed_columns(const MetadataTable *metadata) {
    Buffer name = {0};
    for (size_t i = 0; i < metadata->options->types.count; i++) {
        parse_column_notation(metadata->options->types.items[i], &name);
        metadata_column(metadata, name.bytes);
    }
    buffer_free(&name);
}

ColumnType metadata_column_type(const MetadataTable *metadata, size_t column, const Names *texts,
                                ColumnUse use) {
    require_typed_columns(metadata);
    char *title = metadata_column_title(metadata, column);
    ColumnType type = type_column(
        texts, (ColumnContext){title, use, given_notation(metadata, column), &metadata->table});
    free(title);
    return type;
}

void warn_of_similar_labels(const Names *labels, const char *path) {
    Names folded = {0};
    Buffer room = {0};
    for (size_t i = 0; i < labels->count && folded.count == i; i++) {
        room.size = 0;
        utf8_add_folded(names_text(labels, i), names_length(labels, i), &room);
        room.size -= room.size > 1 && room.bytes[room.size - 1] == '.';
        uint32_t twin = names_add(&folded, buffer_text(&room), room.size);
        if (twin < i)
            warning("%s: '%.60s' and '%.60s' are taken for two labels", path,
                    names_text(labels, twin), names_text(labels, i));
    }
    names_free(&folded);
    buffer_free(&room);
}
