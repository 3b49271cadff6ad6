#include "text/labels.h"

#include "base/error.h"
#include "base/path.h"
#include "stream/csv.h"
#include "stream/escape.h"

static uint32_t label_number(Labels *labels, Field field) {
    return !field.length || strcmp(field.text, "NA") == 0
               ? NO_NAME
               : names_add(&labels->labels, field.text, field.length);
}

static void add_entry(Labels *labels, size_t document, uint32_t label) {
    uint32_t entry = (uint32_t)labels->entry_count++;
    RESERVE(labels->entries, labels->entry_capacity, labels->entry_count);
    RESERVE(labels->firsts, labels->first_capacity, document + 1);
    labels->entries[entry] = (LabelEntry){label, NO_NAME};
    if (document == labels->count) {
        labels->firsts[labels->count++] = entry;
        return;
    }
    LabelEntry *first = &labels->entries[labels->firsts[document]];
    if (first->label == NO_NAME)
        first->label = label;
    else if (label != NO_NAME) {
        labels->entries[entry].next = first->next;
        first->next = entry;
    }
}

static void read_named(Labels *labels, Lines *lines, Dialect dialect) {
    CsvReader *csv = csv_reader_open(lines, dialect);
    Buffer room = {0};
    while (csv_next(csv)) {
        if (csv->count < 2)
            continue; // a title or a comment
        Field name = normal_name(csv->fields[0], &room);
        uint32_t document =
            names_add(&labels->documents, name.text, unescape(name.text, name.length));
        add_entry(labels, document, label_number(labels, normal_name(csv->fields[1], &room)));
    }
    buffer_free(&room);
    csv_reader_close(csv);
}

static void read_in_order(Labels *labels, Lines *lines) {
    Buffer room = {0};
    for (Field line; (line.text = lines_next(lines, &line.length));)
        add_entry(labels, labels->count, label_number(labels, normal_name(line, &room)));
    buffer_free(&room);
    lines_close(lines);
}

Labels labels_read(const char *path) {
    Labels labels = {.path = path};
    Lines *lines = lines_open(input_open(path), NULL);
    Dialect dialect =
        guess_dialect(lines, (Dialect){0}, has_extension(path, ".csv") ? USUAL_DELIMITERS : "\t");
    if (dialect.columns >= 2)
        read_named(&labels, lines, dialect);
    else
        read_in_order(&labels, lines);
    if (!labels.labels.count)
        fail("%s has no labels", path);
    return labels;
}

void labels_free(Labels *labels) {
    names_free(&labels->labels);
    names_free(&labels->documents);
    free(labels->firsts);
    free(labels->entries);
}

static bool first_is_unique(const Labels *labels) {
    for (size_t i = 1; i < labels->count; i++)
        if (labels->entries[i].label == labels->entries[0].label)
            return false;
    return true;
}

void labels_expect(Labels *labels, size_t documents) {
    if (labels->documents.count)
        return;
    while (labels->count > documents && labels->entries[labels->count - 1].label == NO_NAME)
        labels->count--;
    if (labels->count == documents + 1 && first_is_unique(labels)) {
        note("%s: taking the first line as a header", labels->path);
        memmove(labels->firsts, labels->firsts + 1, --labels->count * sizeof *labels->firsts);
    }
    if (labels->count != documents)
        fail("%s has %zu labels for %zu documents; give a label a line for every document, or rows "
             "of a name, a tab and a label",
             labels->path, labels->count, documents);
}

const LabelEntry *labels_of(const Labels *labels, const char *name, size_t position) {
    if (labels->documents.count)
        position = names_find(&labels->documents, name, strlen(name));
    const LabelEntry *first =
        position < labels->count ? &labels->entries[labels->firsts[position]] : NULL;
    return first && first->label != NO_NAME ? first : NULL;
}
