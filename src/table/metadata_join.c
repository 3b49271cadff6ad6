#include "table/metadata_join.h"

#include <math.h>

#include "table/document_ids.h"
#include "table/header.h"
#include "table/table_writer.h"
#include "table/values.h"

char *joined_column_name(const MetadataTable *metadata, size_t column) {
    const SmallTable *table = &metadata->table;
    Buffer name = {0};
    if (table->header && table->header[column].length)
        buffer_add_text(&name, table->header[column].text);
    else if (column == metadata->id_column)
        buffer_add_text(&name, "doc");
    else if (table->width == 1 + (metadata->id_column != SIZE_MAX))
        buffer_add_text(&name, "label");
    else
        buffer_format(&name, "column%zu", column + 1);
    return buffer_text(&name);
}

// The joined table must be joined again in the same way, with no options. So where the user had to
// pick among columns of numbers, the documents' names get a column of their own.
static size_t corner_column(const MetadataTable *metadata, const Names *documents) {
    size_t column = metadata->id_column;
    bool was_picked = metadata->options->key && !metadata->is_keyed_by_texts &&
                      column != SIZE_MAX && document_ids_open(documents).last_number;
    return was_picked && metadata->table.header && metadata->table.header[column].length ? SIZE_MAX
                                                                                         : column;
}

static uint32_t *place_columns(MetadataJoin *joined, const MetadataTable *metadata, size_t corner) {
    size_t width = metadata->table.width;
    uint32_t *places = allocate(width, sizeof *places);
    Names own = {0};
    DistinctNames distinct = {.names = &own};
    for (size_t column = 0; column < width; column++) {
        char *name = joined_column_name(metadata, column);
        uint32_t number = add_distinct(&distinct, (Field){name, strlen(name)});
        places[column] =
            column == corner ? NO_NAME : names_add_from(&joined->columns, &own, number);
        if (column == metadata->id_column && !joined->corner)
            joined->corner =
                copy_text(column == corner && !metadata->is_keyed_by_texts ? name : "doc");
        free(name);
    }
    distinct_names_finish(&distinct, metadata->table.path);
    names_free(&own);
    return places;
}

// The distinct values of a column, if any of them is a number such as 1.200; or else none.
static Names texts_with_doubtful_marks(const SmallTable *table, size_t column) {
    Names texts = {0};
    bool has_doubt = false;
    for (size_t row = 0; row < table->rows && !has_doubt; row++)
        has_doubt = read_cell(small_table_cell(table, row, column)).signs & SIGN_DOUBTFUL;
    for (size_t row = 0; row < table->rows && has_doubt; row++) {
        Field cell = small_table_cell(table, row, column);
        if (!is_missing(cell))
            names_add(&texts, cell.text, cell.length);
    }
    return texts;
}

static void write_plainly(SmallTable *table, size_t column, const Names *texts,
                          const double *values, Buffer *store) {
    size_t *starts = allocate(texts->count, sizeof *starts);
    for (size_t i = 0; i < texts->count; i++) {
        starts[i] = store->size;
        add_unambiguous_number(store, values[i]);
        buffer_add_byte(store, '\0');
    }
    for (size_t row = 0; row < table->rows; row++) {
        Field cell = small_table_cell(table, row, column);
        uint32_t i = names_find(texts, cell.text, cell.length);
        if (i != NO_NAME && !isnan(values[i]))
            *small_table_cell_at(table, row, column) =
                (Field){store->bytes + starts[i], strlen(store->bytes + starts[i])};
    }
    free(starts);
}

// The joined table has lost the semicolons or the --meta-type that told how to read 1.200. So
// numbers that would be read otherwise there are written plainly.
static void settle_numbers(MetadataTable *metadata, size_t column, Buffer *store) {
    Notation given = given_notation(metadata, column);
    if (column == metadata->id_column ||
        (metadata->table.delimiter != ';' && given == NOTATION_UNKNOWN))
        return;
    Names texts = texts_with_doubtful_marks(&metadata->table, column);
    char *name = metadata_column_title(metadata, column);
    ColumnType here =
                   type_column(&texts, (ColumnContext){name, USE_NUMBERS, given, &metadata->table}),
               there =
                   type_column(&texts, (ColumnContext){name, USE_NUMBERS, NOTATION_UNKNOWN, NULL});
    if (here.scale == SCALE_NUMBERS &&
        memcmp(here.values, there.values, texts.count * sizeof(double)) != 0) {
        announce_doubt(&here);
        write_plainly(&metadata->table, column, &texts, here.values, store);
    }
    column_type_free(&here);
    column_type_free(&there);
    names_free(&texts);
    free(name);
}

void metadata_join_add(MetadataJoin *joined, const char *path, const MetadataOptions *options,
                       const Names *documents, size_t first) {
    JoinedPart part = {metadata_read(path, options, documents, joined->expected), first,
                       .documents = documents->count};
    part.places = place_columns(joined, &part.metadata, corner_column(&part.metadata, documents));
    part.respelled = allocate(part.metadata.table.width, sizeof *part.respelled);
    for (size_t column = 0; column < part.metadata.table.width; column++)
        settle_numbers(&part.metadata, column, &part.respelled[column]);
    part.rows = allocate(documents->count, sizeof *part.rows);
    part.later_rows = allocate(part.metadata.table.rows, sizeof *part.later_rows);
    memset(part.rows, 0xff, documents->count * sizeof *part.rows); // NO_NAME
    for (size_t row = part.metadata.table.rows; row-- > 0;) {
        uint32_t document = part.metadata.documents[row];
        if (document == NO_NAME)
            continue;
        part.later_rows[row] = part.rows[document];
        part.rows[document] = (uint32_t)row;
    }
    joined->parts = reallocate(joined->parts, joined->count + 1, sizeof part);
    joined->parts[joined->count++] = part;
}

// A document that a table names several times has as many rows. Fills `cells` for its row `depth`,
// and returns whether it has one.
static bool gather_row(const MetadataJoin *joined, size_t document, size_t depth,
                       const char **cells) {
    bool has_row = false;
    for (size_t i = 0; i < joined->columns.count; i++)
        cells[i] = "NA";
    for (size_t p = joined->count; p-- > 0;) {
        const JoinedPart *part = &joined->parts[p];
        if (document < part->first || document >= part->first + part->documents)
            continue;
        uint32_t row = part->rows[document - part->first];
        if (row == NO_NAME)
            continue;
        size_t reached = 0;
        for (; reached < depth && part->later_rows[row] != NO_NAME; reached++)
            row = part->later_rows[row];
        has_row |= reached == depth;
        for (size_t column = 0; column < part->metadata.table.width; column++)
            if (part->places[column] != NO_NAME)
                cells[part->places[column]] =
                    small_table_cell(&part->metadata.table, row, column).text;
    }
    return has_row;
}

size_t metadata_join_write(const MetadataJoin *joined, const Names *documents, Output *output) {
    size_t written = 0, width = joined->columns.count;
    const char **cells = allocate(width, sizeof *cells),
               *corner = joined->corner ? joined->corner : "doc";
    // A header that began with # would pass for a comment, as QIIME's #SampleID does in R.
    corner += *corner == '#' && corner[1];
    // Under the name of an index, the names would lose to another table's column of ids.
    if (joined->count > 1 && is_index_name((Field){(char *)corner, strlen(corner)}))
        corner = "doc";
    bool is_taken = names_find(&joined->columns, corner, strlen(corner)) != NO_NAME;
    table_put_value(output, is_taken ? "doc_name" : corner);
    for (size_t i = 0; i < width; i++)
        table_put_value(output, names_text(&joined->columns, i));
    table_end_row(output);
    for (size_t document = 0; document < documents->count; document++)
        for (size_t depth = 0; gather_row(joined, document, depth, cells); depth++) {
            written += !depth;
            table_put_name(output, names_text(documents, document));
            for (size_t i = 0; i < width; i++)
                table_put_value(output, cells[i]);
            table_end_row(output);
        }
    free(cells);
    return written;
}

void metadata_join_free(MetadataJoin *joined) {
    for (JoinedPart *part = joined->parts; part && part < joined->parts + joined->count; part++) {
        for (size_t column = 0; column < part->metadata.table.width; column++)
            buffer_free(&part->respelled[column]);
        free(part->respelled);
        metadata_free(&part->metadata);
        free(part->places);
        free(part->rows);
        free(part->later_rows);
    }
    free(joined->parts);
    free(joined->corner);
    names_free(&joined->columns);
}
