#include "table/labels.h"

#include "base/error.h"

// With fewer rows than this, labels may well all differ.
enum { TELLING_ROWS = 4 };

static bool is_grouping(const SmallTable *table, size_t column) {
    return table->rows < TELLING_ROWS || !small_table_is_distinct(table, column);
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
    char *passed = metadata_column_label(metadata, first),
         *taken = metadata_column_label(metadata, chosen);
    if (chosen != first)
        warning(
            "%s: column %s is no grouping, so the labels are from column %s; --by picks another",
            table->path, passed, taken);
    else if (candidates > 1)
        note("%s: the labels are from column %s; --by picks another", table->path, taken);
    free(passed);
    free(taken);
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

Labels labels_in(const MetadataTable *metadata, const char *column, const Names *documents) {
    const SmallTable *table = &metadata->table;
    size_t chosen = column ? metadata_column(metadata, column) : choose_column(metadata);
    Labels labels = {.firsts = allocate(documents->count, sizeof *labels.firsts),
                     .entries = allocate(table->rows, sizeof *labels.entries),
                     .count = documents->count,
                     .column = chosen};
    memset(labels.firsts, 0xff, labels.count * sizeof *labels.firsts); // NO_NAME
    for (size_t row = 0; row < table->rows; row++) {
        Field label = small_table_cell(table, row, chosen);
        if (metadata->documents[row] != NO_NAME && !is_missing(label))
            add_entry(&labels, metadata->documents[row], label);
    }
    char *name = metadata_column_label(metadata, chosen);
    if (!labels.entry_count)
        fail("%s has no labels in column %s", table->path, name);
    if (!is_grouping(table, chosen))
        warning("%s: column %s has another value in every row, so it is no grouping", table->path,
                name);
    warn_of_similar_labels(&labels.labels, table->path);
    free(name);
    return labels;
}

Labels labels_for(const char *path, const MetadataOptions *options, const char *column,
                  const Names *documents) {
    MetadataTable metadata = metadata_read(path, options, documents, column);
    Labels labels = labels_in(&metadata, column, documents);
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
