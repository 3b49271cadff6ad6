#include "table/labels.h"

#include "base/error.h"
#include "table/metadata.h"

// With fewer rows than this, labels may well all differ.
enum { TELLING_ROWS = 4 };

static bool is_grouping(const SmallTable *table, size_t column) {
    return table->rows < TELLING_ROWS || !small_table_is_distinct(table, column);
}

static const char *column_name(const SmallTable *table, size_t column, Buffer *room) {
    room->size = 0;
    if (table->header && table->header[column].length)
        buffer_format(room, "'%.60s'", table->header[column].text);
    else
        buffer_format(room, "%zu", column + 1);
    return buffer_text(room);
}

// The first column that groups the documents or, failing that, the first that could have.
static size_t choose_column(const MetadataTable *metadata) {
    const SmallTable *table = &metadata->table;
    size_t first = SIZE_MAX, chosen = SIZE_MAX, candidates = 0;
    for (size_t column = 0; column < table->width; column++) {
        if (column == metadata->id_column || (!column && small_table_is_index(table, column)))
            continue;
        candidates++;
        first = smaller(first, column);
        if (chosen == SIZE_MAX && is_grouping(table, column))
            chosen = column;
    }
    if (!candidates)
        fail("%s has no labels", table->path);
    if (chosen == SIZE_MAX)
        return first;
    Buffer passed = {0}, taken = {0};
    if (chosen != first)
        warning(
            "%s: column %s is no grouping, so the labels are from column %s; --by picks another",
            table->path, column_name(table, first, &passed), column_name(table, chosen, &taken));
    else if (candidates > 1)
        note("%s: the labels are from column %s; --by picks another", table->path,
             column_name(table, chosen, &taken));
    buffer_free(&passed);
    buffer_free(&taken);
    return chosen;
}

static void add_entry(Labels *labels, uint32_t document, Field label) {
    uint32_t entry = (uint32_t)labels->entry_count++, *first = &labels->firsts[document];
    labels->entries[entry] =
        (LabelEntry){names_add(&labels->labels, label.text, label.length), NO_NAME};
    if (*first == NO_NAME) {
        *first = entry;
        return;
    }
    labels->entries[entry].next = labels->entries[*first].next;
    labels->entries[*first].next = entry;
}

Labels labels_for(const char *path, const char *column, const Names *documents) {
    MetadataTable metadata = metadata_read(path, documents, column);
    const SmallTable *table = &metadata.table;
    size_t chosen = column ? metadata_column(&metadata, column) : choose_column(&metadata);
    Labels labels = {.firsts = allocate(documents->count, sizeof *labels.firsts),
                     .entries = allocate(table->rows, sizeof *labels.entries),
                     .count = documents->count};
    memset(labels.firsts, 0xff, labels.count * sizeof *labels.firsts); // NO_NAME
    for (size_t row = 0; row < table->rows; row++) {
        Field label = small_table_cell(table, row, chosen);
        if (metadata.documents[row] != NO_NAME && !is_missing(label))
            add_entry(&labels, metadata.documents[row], label);
    }
    Buffer name = {0};
    if (!labels.entry_count)
        fail("%s has no labels in column %s", table->path, column_name(table, chosen, &name));
    if (!is_grouping(table, chosen))
        warning("%s: column %s has another value in every row, so it is no grouping", table->path,
                column_name(table, chosen, &name));
    warn_of_similar_labels(&labels.labels, table->path);
    buffer_free(&name);
    metadata_free(&metadata);
    return labels;
}

void labels_free(Labels *labels) {
    names_free(&labels->labels);
    free(labels->firsts);
    free(labels->entries);
}

const LabelEntry *labels_at(const Labels *labels, size_t position) {
    return position < labels->count && labels->firsts[position] != NO_NAME
               ? &labels->entries[labels->firsts[position]]
               : NULL;
}
