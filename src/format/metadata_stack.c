#include "format/metadata_stack.h"

#include <inttypes.h>

#include "base/error.h"
#include "base/escape.h"
#include "base/number.h"
#include "format/counts.h"
#include "io/input.h"
#include "io/lines.h"
#include "table/field.h"
#include "table/table_writer.h"

// Cells are copied as they are spelled, with their escapes.

typedef struct {
    const char *table; // NULL if it has no column besides the names
    uint32_t *places;  // of those columns among all
    size_t width;
    uint64_t documents;
} Part;

typedef struct {
    Part *parts;
    Names columns;
    char *corner;   // heads the names in the first table, or is NULL
    bool has_names; // some document does not go by its number
} Stack;

// The names of some counts' documents, one after another.
typedef struct {
    CountsReader *reader;
    Documents block;
    Document document;
    char spare[NUMBER_ROOM];
} NameWalk;

static NameWalk name_walk_open(const char *const *counts, size_t count) {
    NameWalk walk = {.reader = counts_open(counts, count)};
    walk.reader->skips_excerpts = true;
    return walk;
}

// NULL after the last, and the walk is then closed.
static const char *next_name(NameWalk *walk) {
    while (!documents_next(&walk->block, &walk->document)) {
        walk->document = (Document){0};
        if (counts_read(walk->reader, &walk->block))
            continue;
        documents_free(&walk->block);
        counts_close(walk->reader);
        return NULL;
    }
    return document_name(&walk->document, walk->spare);
}

// Returns the rows, or NULL if the table has no column.
static Lines *read_header(Stack *stack, Part *part, const char *table) {
    Lines *lines = lines_open(input_open(table), NULL);
    char *rest = lines_next(lines, &(size_t){0});
    const char *corner = strsep(&rest, "\t");
    if (!rest && corner && strcmp(corner, "doc") == 0) {
        lines_close(lines);
        return NULL;
    }
    if (!rest)
        fail("%s is not TSV as --meta-out writes it, which --source needs", table);
    part->table = table;
    stack->corner = stack->corner ? stack->corner : copy_text(corner);
    for (const char *name; (name = strsep(&rest, "\t"));) {
        part->places = reallocate(part->places, part->width + 1, sizeof *part->places);
        part->places[part->width++] = names_add(&stack->columns, name, strlen(name));
    }
    return lines;
}

static void require_row(Lines *rows, const char *document) {
    char *row = lines_next(rows, &(size_t){0});
    size_t length = row ? unescape(row, strcspn(row, "\t")) : 0;
    if (!row || length != strlen(document) || memcmp(row, document, length) != 0)
        lines_fail(rows,
                   "the row of '%.60s' should come next, since --source needs the documents' order",
                   document);
}

// Counts the documents of one input, and checks its table against them.
static void survey_part(Stack *stack, Part *part, const char *counts, const char *table) {
    Lines *rows = strcmp(table, NO_TABLE) == 0 ? NULL : read_header(stack, part, table);
    NameWalk walk = name_walk_open(&counts, 1);
    for (const char *name; (name = next_name(&walk)); part->documents++) {
        stack->has_names |= walk.document.name != NULL;
        if (rows)
            require_row(rows, name);
    }
    if (rows)
        lines_close(rows);
}

static void put_cell(Output *output, const char *spelling) {
    buffer_add_text(output_buffer(output), spelling ? spelling : "NA");
    buffer_add_byte(output_buffer(output), '\t');
}

static void put_header(const Stack *stack, Output *output) {
    const char *corner = stack->corner ? stack->corner : "doc",
               *source = source_column_name(&stack->columns);
    bool is_taken = names_find(&stack->columns, corner, strlen(corner)) != NO_NAME ||
                    strcmp(corner, source) == 0;
    put_cell(output, is_taken ? "doc_name" : corner);
    for (size_t c = 0; c < stack->columns.count; c++)
        put_cell(output, names_text(&stack->columns, c));
    put_cell(output, source);
    table_end_row(output);
}

// A name may be another document's number, and is then made distinct as every tool makes it.
static void put_next_name(const Stack *stack, NameWalk *walk, DistinctNames *distinct,
                          Output *output) {
    const char *name = next_name(walk);
    if (!name)
        fail("the counts changed while they were read");
    if (stack->has_names) {
        uint32_t number = add_distinct(distinct, (Field){(char *)name, strlen(name)});
        name = names_text(distinct->names, number);
    }
    table_put_name(output, name);
}

static void put_cells(const Stack *stack, const Part *part, Lines *rows, const char **cells,
                      Output *output) {
    char *rest = rows ? lines_next(rows, &(size_t){0}) : NULL;
    strsep(&rest, "\t");
    for (size_t c = 0; c < part->width; c++)
        cells[part->places[c]] = strsep(&rest, "\t");
    for (size_t c = 0; c < stack->columns.count; cells[c++] = NULL)
        put_cell(output, cells[c]);
}

static uint64_t put_rows(const Stack *stack, const TextList *counts, const TextList *sources,
                         Output *output) {
    Names names = {0};
    DistinctNames distinct = {.names = &names};
    const char **cells = allocate(stack->columns.count, sizeof *cells);
    NameWalk walk = name_walk_open(counts->items, counts->count);
    uint64_t written = 0;
    for (size_t i = 0; i < counts->count; i++) {
        const Part *part = &stack->parts[i];
        Lines *rows = part->table ? lines_open(input_open(part->table), NULL) : NULL;
        if (rows)
            lines_next(rows, &(size_t){0});
        for (uint64_t d = 0; d < part->documents; d++, written++) {
            put_next_name(stack, &walk, &distinct, output);
            put_cells(stack, part, rows, cells, output);
            table_put_value(output, sources->items[i]);
            table_end_row(output);
        }
        if (rows)
            lines_close(rows);
    }
    if (next_name(&walk))
        fail("the counts changed while they were read");
    distinct_names_finish(&distinct, counts->items[0]);
    names_free(&names);
    free(cells);
    return written;
}

void stack_metadata(const TextList *counts, const TextList *tables, const TextList *sources,
                    Output *output) {
    Stack stack = {.parts = allocate(counts->count, sizeof(Part))};
    for (size_t i = 0; i < counts->count; i++)
        survey_part(&stack, &stack.parts[i], counts->items[i],
                    tables->count ? tables->items[i] : NO_TABLE);
    put_header(&stack, output);
    uint64_t written = put_rows(&stack, counts, sources, output);
    note("%zu column%s, for %" PRIu64 " documents", stack.columns.count + 1,
         plural(stack.columns.count + 1), written);
    for (size_t i = 0; i < counts->count; i++)
        free(stack.parts[i].places);
    free(stack.parts);
    free(stack.corner);
    names_free(&stack.columns);
}
