#include "table/metadata.h"

#include "base/error.h"
#include "base/escape.h"
#include "base/number.h"
#include "base/utf8.h"
#include "io/input.h"
#include "table/csv.h"

bool metadata_has_columns(const char *path) {
    Input *input = input_open(path);
    bool is_bare = input_starts_with(input, "doc\n");
    input_close(input);
    return !is_bare;
}

size_t metadata_column(const MetadataTable *metadata, const char *column) {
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

// A name is looked for as one of our tables would spell it, and then as it stands.
static uint32_t find_document(const Names *documents, Field name) {
    uint32_t found = NO_NAME;
    if (memchr(name.text, '\\', name.length)) {
        char *copy = copy_text(name.text);
        found = names_find(documents, copy, unescape(copy, name.length));
        free(copy);
    }
    return found == NO_NAME ? names_find(documents, name.text, name.length) : found;
}

static size_t documents_named(const SmallTable *table, size_t column, const Names *documents) {
    bool *seen = allocate(documents->count, sizeof *seen);
    size_t count = 0;
    for (size_t row = 0; row < table->rows; row++) {
        uint32_t document = find_document(documents, small_table_cell(table, row, column));
        if (document == NO_NAME)
            continue;
        count += !seen[document];
        seen[document] = true;
    }
    free(seen);
    return count;
}

static bool go_by_number(const Names *documents) {
    char last[NUMBER_ROOM];
    return names_find(documents, last, format_count(last, documents->count)) + 1 ==
               documents->count &&
           names_find(documents, "1", 1) == 0;
}

// Small numbers in any column name a few numbered documents, so a column must name most of them.
// The first column of a sure table need not, unless the rows could as well go by their order.
// Documents that have names of their own are not matched by chance, however few.
static size_t find_id_column(const SmallTable *table, const Names *documents) {
    size_t best = SIZE_MAX, most = 0, possible = smaller(table->rows, documents->count);
    bool has_row_numbers =
        !small_table_cell(table, 0, 0).length || small_table_row_width(table, 0) < table->width;
    bool could_be_in_order = table->rows == documents->count + small_table_seems_headed(table);
    for (size_t column = 0; column < table->width && table->width > 1; column++) {
        size_t named = documents_named(table, column, documents);
        bool is_enough = 4 * (named + !column) > 3 * possible;
        if (!column && table->is_certain)
            is_enough |= !could_be_in_order || !(has_row_numbers || go_by_number(documents)) ||
                         2 * named >= possible;
        bool beats_index = !best && has_row_numbers && named == most;
        if (is_enough && (named > most || beats_index)) {
            best = column;
            most = named;
        }
    }
    return best;
}

// Whether the column has a 0, and only positions among the documents, counted from there.
static bool counts_from_zero(const SmallTable *table, size_t column, size_t first,
                             const Names *documents) {
    bool has_zero = false;
    for (size_t row = first; row < table->rows; row++) {
        uint64_t number;
        if (!small_table_count(table, row, column, &number) || number >= documents->count)
            return false;
        has_zero |= number == 0;
    }
    return has_zero && names_find(documents, "0", 1) == NO_NAME;
}

// The index keeps each row's first place, however the rows were sorted since.
static bool has_pandas_index(const SmallTable *table, const Names *documents) {
    return table->width == 2 && table->rows == documents->count + 1 &&
           !small_table_cell(table, 0, 0).length && counts_from_zero(table, 0, 1, documents);
}

static void match_by_name(MetadataTable *metadata, const Names *documents) {
    SmallTable *table = &metadata->table;
    size_t column = metadata->id_column, unmatched = 0, first_unmatched = 0;
    Field corner = small_table_cell(table, 0, column);
    if (find_document(documents, corner) == NO_NAME && !field_is(corner, "0"))
        small_table_take_header(table);
    bool from_zero = counts_from_zero(table, column, 0, documents);
    if (from_zero)
        warning("%s numbers the documents from 0, so its 0 is taken for the first, '%.60s'",
                table->path, names_text(documents, 0));
    else if (small_table_is_index(table, column) && table->rows < documents->count)
        warning("%s: its row numbers are taken to count from 1, as in R; pandas counts from 0",
                table->path);
    for (size_t row = 0; row < table->rows; row++) {
        Field name = small_table_cell(table, row, column);
        uint64_t number;
        metadata->documents[row] = from_zero && small_table_count(table, row, column, &number)
                                       ? (uint32_t)number
                                       : find_document(documents, name);
        if (metadata->documents[row] == NO_NAME && *name.text != '#' && !unmatched++)
            first_unmatched = row;
    }
    if (unmatched)
        note("%s: %zu of %zu rows name no document, such as '%.60s'", table->path, unmatched,
             table->rows, small_table_cell(table, first_unmatched, column).text);
}

// pandas calls a column 0 unless it has a name, and 0 may be a label too.
static bool first_could_be_header(const SmallTable *table) {
    const char *first = small_table_cell(table, 0, 0).text;
    if (table->width > 1 || (table->is_exported && strcmp(first, "0") == 0))
        return true;
    for (size_t row = 1; row < table->rows; row++)
        if (strcmp(first, small_table_cell(table, row, 0).text) == 0)
            return false;
    return true;
}

static void match_in_order(MetadataTable *metadata, const Names *documents) {
    SmallTable *table = &metadata->table;
    while (table->width == 1 && table->rows > documents->count &&
           is_missing(small_table_cell(table, table->rows - 1, 0)))
        table->rows--;
    if (table->rows == documents->count + 1 ? first_could_be_header(table)
                                            : table->width > 1 && small_table_seems_headed(table)) {
        note("%s: taking the first line as a header", table->path);
        small_table_take_header(table);
    }
    // Names on both sides that differ are a mistake, which the order of the rows must not hide.
    bool has_other_names = !go_by_number(documents) && !small_table_is_index(table, 0) &&
                           small_table_is_distinct(table, 0);
    if (table->width > 1 && (table->rows != documents->count || has_other_names))
        fail("%s names none of the documents: its first row has '%.60s', and the first document is "
             "called '%.60s'",
             table->path, small_table_cell(table, 0, 0).text, names_text(documents, 0));
    if (table->rows != documents->count)
        fail("%s has %zu labels for %zu documents; give a label a line for every document, or rows "
             "of a name, a tab and a label",
             table->path, table->rows, documents->count);
    if (table->width > 1)
        warning("%s: no column names the documents, so its rows are taken to be in their order",
                table->path);
    for (uint32_t row = 0; row < table->rows; row++)
        metadata->documents[row] = row;
}

SmallTable metadata_read_rows(const char *path) {
    SmallTable table = small_table_read(input_open(path), NULL, USUAL_DELIMITERS " ");
    if (!table.rows)
        fail("%s is empty, and has no labels", table.path);
    small_table_skip_titles(&table);
    return table;
}

// Our own tables guard a value that a spreadsheet would take for a formula, or R for a quotation.
// Any other backslash is the user's. Names are left for find_document.
static void undo_guards(MetadataTable *metadata) {
    SmallTable *table = &metadata->table;
    for (size_t row = 0; table->delimiter == '\t' && row < table->rows; row++)
        for (size_t column = 0; column < small_table_row_width(table, row); column++) {
            Field *cell = &table->cells[table->starts[table->first_row + row] + column];
            if (column == metadata->id_column || !memchr(cell->text, '\\', cell->length))
                continue;
            if ((*cell->text == '\\' && starts_formula(cell->text + 1)) ||
                strstr(cell->text, ESCAPED_QUOTE)) {
                cell->length = unescape(cell->text, cell->length);
                cell->text[cell->length] = '\0';
            }
        }
}

static bool row_has(const SmallTable *table, size_t row, const char *name) {
    for (size_t i = 0; i < table->width; i++)
        if (field_is(small_table_cell(table, row, i), name))
            return true;
    return false;
}

MetadataTable metadata_read(const char *path, const Names *documents, const char *column) {
    MetadataTable metadata = {.table = metadata_read_rows(path)};
    SmallTable *table = &metadata.table;
    // A row of headings may span the columns, above their names.
    if (column && table->width > 1 && table->rows > 2 && !row_has(table, 0, column) &&
        row_has(table, 1, column) && !parse_count(column, strlen(column), &(uint64_t){0})) {
        table->first_row++;
        table->rows--;
    }
    table->is_certain |= column && row_has(table, 0, column);
    metadata.id_column = find_id_column(table, documents);
    if (metadata.id_column == SIZE_MAX && has_pandas_index(table, documents))
        metadata.id_column = 0;
    // One column whose values hold a delimiter has none in its header.
    bool has_lone_header = small_table_row_width(table, 0) == 1;
    if (metadata.id_column == SIZE_MAX && table->delimiter != NO_DELIMITER &&
        (!table->is_certain || (has_lone_header && !small_table_is_numeric(table, 0, 1))))
        small_table_unsplit(table);
    metadata.documents = allocate(table->rows, sizeof *metadata.documents);
    (metadata.id_column == SIZE_MAX ? match_in_order : match_by_name)(&metadata, documents);
    undo_guards(&metadata);
    return metadata;
}

void metadata_free(MetadataTable *metadata) {
    small_table_free(&metadata->table);
    free(metadata->documents);
}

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
