#include "text/labels.h"

#include "base/error.h"
#include "base/number.h"
#include "stream/small_table.h"

Labels labels_read(const char *path) {
    SmallTable table =
        small_table_of(table_open_head(input_open(path), NULL, KIND_UNKNOWN), USUAL_DELIMITERS " ");
    if (!table.rows)
        fail("%s has no labels", path);
    small_table_skip_titles(&table);
    Labels labels = {path, .count = table.rows};
    for (size_t i = 0; table.width > 1 && i < table.cell_count; i++)
        names_add(&labels.documents, table.cells[i].text, table.cells[i].length);
    small_table_free(&table);
    return labels;
}

void labels_expect(Labels *labels, size_t documents) {
    if (labels->documents.count)
        return;
    Names numbered = {0};
    char number[NUMBER_ROOM];
    for (size_t i = 1; i <= documents; i++)
        names_add(&numbered, number, format_count(number, i));
    Labels matched = labels_for(labels->path, NULL, &numbered);
    labels_free(&matched);
    names_free(&numbered);
}

// A file with a row for each document, and perhaps a header, may go by their order.
const char *labels_of(const Labels *labels, const char *name, size_t position) {
    bool is_named = names_find(&labels->documents, name, strlen(name)) != NO_NAME;
    return is_named || (position && position + 2 >= labels->count && position < labels->count &&
                        labels->count > 2)
               ? name
               : NULL;
}
