#include "table/metadata_join.h"

#include "table/table_writer.h"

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

static uint32_t *place_columns(MetadataJoin *joined, const MetadataTable *metadata) {
    size_t width = metadata->table.width;
    uint32_t *places = allocate(width, sizeof *places);
    Names own = {0};
    DistinctNames distinct = {.names = &own};
    for (size_t column = 0; column < width; column++) {
        char *name = joined_column_name(metadata, column);
        uint32_t number = add_distinct(&distinct, (Field){name, strlen(name)});
        places[column] = column == metadata->id_column
                             ? NO_NAME
                             : names_add_from(&joined->columns, &own, number);
        if (column == metadata->id_column && !joined->corner)
            joined->corner = copy_text(name);
        free(name);
    }
    distinct_names_finish(&distinct, metadata->table.path);
    names_free(&own);
    return places;
}

void metadata_join_add(MetadataJoin *joined, const char *path, const Names *documents,
                       size_t first) {
    JoinedPart part = {metadata_read(path, documents, joined->expected), first,
                       .documents = documents->count};
    part.places = place_columns(joined, &part.metadata);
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
        metadata_free(&part->metadata);
        free(part->places);
        free(part->rows);
        free(part->later_rows);
    }
    free(joined->parts);
    free(joined->corner);
    names_free(&joined->columns);
}
