#include "import/grid/name_list.h"

#include "base/error.h"
#include "base/escape.h"
#include "base/path.h"
#include "format/table_reader.h"
#include "io/input.h"

// Names such as ENSG00000243485 and AAAC-1 have digits, and the name of their column has none.
static bool first_alone_lacks_digits(const SmallTable *table) {
    for (size_t row = 0; row < table->rows; row++)
        if (!strpbrk(small_table_cell(table, row, 0).text, "0123456789") != !row)
            return false;
    return true;
}

// "word" and "gene" can be names, so where the number of names is known, that has the last word.
static bool has_header(const SmallTable *table, size_t expected) {
    Field corner = small_table_cell(table, 0, 0);
    if (table->rows < 2 || table->is_escaped)
        return false;
    if (table->width > 1 && (!corner.length || table->has_more_headers))
        return true;
    if (table->rows != expected + 1)
        return table->rows != expected && table->width > 1 && small_table_seems_headed(table);
    return small_table_seems_headed(table) || first_alone_lacks_digits(table) ||
           small_table_row_width(table, 0) + 1 == table->width || table->is_exported ||
           (field_is(corner, "0") && !small_table_is_numeric(table, 0, 0));
}

static bool has_row_numbers(const SmallTable *table) {
    uint64_t number;
    for (size_t row = 1; row < table->rows; row++)
        if (!small_table_count(table, row, 0, &number) || number > table->rows)
            return false;
    return table->width == 2 && table->rows > 1 && !small_table_is_numeric(table, 1, 1) &&
           small_table_is_distinct(table, 0);
}

// Any delimiter but a tab may be part of the names: in the lists that tts-cat and gensim write, in
// one whose header has none, and in lineages such as k__Bacteria;p__Firmicutes.
static bool has_whole_lines(const SmallTable *table, size_t expected) {
    if (table->width < 2 || table->delimiter == '\t')
        return false;
    if (has_extension(table->path, ".vocab") || has_extension(table->path, ".docs"))
        return true;
    bool has_lone_header = small_table_row_width(table, 0) == 1 && table->rows <= expected + 1 &&
                           table->delimiter != ' ';
    bool has_lineages = table->delimiter == ';' && !small_table_is_distinct(table, 0);
    return !has_row_numbers(table) && (!table->is_certain || has_lone_header || has_lineages);
}

// Leaves a list of names with a row for each: without its titles and its header, and cut into
// columns only if it has any. `expected` is how many names the matrix needs.
static void find_name_rows(SmallTable *table, size_t expected) {
    if (has_whole_lines(table, expected))
        small_table_unsplit(table);
    while (table->width == 1 && table->rows && !small_table_cell(table, table->rows - 1, 0).length)
        table->rows--;
    if (table->rows > expected + 1)
        small_table_skip_titles(table);
    bool is_cut_vocabulary =
        table->is_escaped && field_is(small_table_cell(table, 0, 0), "word") && table->source.size;
    if (is_cut_vocabulary || has_header(table, expected)) {
        note("%s: taking the first line, '%.40s', as a header", table->path,
             small_table_cell(table, 0, 0).text);
        small_table_take_header(table);
    }
}

// A chromosome, a start and an end.
static bool is_bed(const SmallTable *table) {
    uint64_t start, end;
    for (size_t row = 0; row < table->rows; row++)
        if (!small_table_count(table, row, 1, &start) || !small_table_count(table, row, 2, &end) ||
            start >= end)
            return false;
    return has_extension(table->path, ".bed") || !small_table_is_distinct(table, 0) ||
           strncmp(small_table_cell(table, 0, 0).text, "chr", 3) == 0;
}

// If a column holds each number from `base` on once, returns the row of each; otherwise NULL.
static size_t *rows_by_id(const SmallTable *table, size_t column, uint64_t base) {
    size_t *rows = memset(allocate(table->rows, sizeof *rows), 0xff, table->rows * sizeof *rows);
    for (size_t row = 0; row < table->rows; row++) {
        uint64_t id;
        if (!small_table_count(table, row, column, &id) || id - base >= table->rows ||
            rows[id - base] != SIZE_MAX) {
            free(rows);
            return NULL;
        }
        rows[id - base] = row;
    }
    return rows;
}

typedef struct {
    size_t column;
    size_t *rows; // in the order of the matrix; NULL if that is the order of the file
    bool is_bed;
} NameLayout;

// A column such as a genome's name has one value throughout, and names nothing.
static bool is_constant(const SmallTable *table, size_t column) {
    for (size_t row = 1; row < table->rows; row++)
        if (strcmp(small_table_cell(table, row, column).text,
                   small_table_cell(table, 0, column).text) != 0)
            return false;
    return table->rows > 1;
}

// gensim has an id before each word, and scikit-learn's vocabulary has one after it. The index of
// R or pandas is no id: it is left over from before the rows were sorted or filtered.
static NameLayout find_layout(const SmallTable *table, bool is_gensim) {
    NameLayout layout = {.is_bed = table->width > 2 && is_bed(table)};
    if (table->width < 2 || layout.is_bed)
        return layout;
    bool names_follow = is_gensim || !small_table_is_numeric(table, 1, 0);
    if (!is_gensim && small_table_is_index(table, 0) && !field_is(table->header[0], "index|row")) {
        layout.column = names_follow && (table->width == 2 || small_table_is_distinct(table, 1));
    } else if (names_follow) {
        for (uint64_t base = 0; base < 2 && !layout.rows; base++)
            layout.rows = rows_by_id(table, 0, base);
        layout.column = (layout.rows || is_constant(table, 0)) && !is_constant(table, 1);
    } else if (!table->header || field_is(table->header[1], "id|index|0")) {
        layout.rows = rows_by_id(table, 1, 0);
    }
    if (is_gensim && !layout.rows)
        fail("%s is a gensim dictionary with gaps in its ids; save it after compactify()",
             table->path);
    return layout;
}

// The first line of a gensim dictionary is the number of documents.
static bool is_gensim_dictionary(const SmallTable *table) {
    return table->width == 3 && small_table_row_width(table, 0) == 1 &&
           small_table_is_numeric(table, 0, 0) && small_table_is_numeric(table, 2, 1);
}

static void spell_name(const SmallTable *table, NameLayout layout, size_t row, Buffer *name) {
    name->size = 0;
    buffer_add_text(name, small_table_cell(table, row, layout.column).text);
    if (layout.is_bed)
        buffer_format(name, ":%s-%s", small_table_cell(table, row, 1).text,
                      small_table_cell(table, row, 2).text);
    // Only the first column of a list has escapes: gensim writes its words as they are.
    if (!layout.column)
        name->size = unescape(buffer_text(name), name->size);
}

Names read_names_for(const char *path, const char *encoding, size_t expected) {
    return read_names_from(input_open(path), encoding, expected);
}

Names read_names_from(Input *input, const char *encoding, size_t expected) {
    SmallTable table = table_read_whole(table_open_head(input, encoding, KIND_VOCABULARY), "\t;, ");
    const char *path = table.path;
    bool is_gensim = table.rows && is_gensim_dictionary(&table);
    if (is_gensim)
        small_table_take_header(&table);
    else
        find_name_rows(&table, expected);
    NameLayout layout = find_layout(&table, is_gensim);
    if (layout.rows)
        note("%s: the names go by the ids beside them", path);
    Names names = {0};
    DistinctNames distinct = {.names = &names};
    Buffer name = {0};
    for (size_t i = 0; i < table.rows; i++) {
        spell_name(&table, layout, layout.rows ? layout.rows[i] : i, &name);
        add_distinct(&distinct, (Field){buffer_text(&name), name.size});
    }
    distinct_names_finish(&distinct, path);
    buffer_free(&name);
    free(layout.rows);
    small_table_free(&table);
    return names;
}

static char *existing(char *path) {
    if (is_readable(path))
        return path;
    free(path);
    return NULL;
}

// Ours and gensim's x.vocab; UCI's vocab.NAME.txt for docword.NAME.txt; LDA-C's vocab.txt.
static char *vocabulary_beside(const char *matrix) {
    char *found = existing(path_beside(matrix, ".vocab"));
    const char *name = base_name(matrix);
    int folder = (int)(name - matrix),
        length = (int)(strlen(name) - (has_suffix(name, ".gz") ? strlen(".gz") : 0));
    for (int zipped = 0; !found && zipped < 2; zipped++) {
        Buffer path = {0};
        if (strncmp(name, "docword.", strlen("docword.")) == 0)
            buffer_format(&path, "%.*svocab%.*s", folder, matrix, length - (int)strlen("docword"),
                          name + strlen("docword"));
        else
            buffer_format(&path, "%.*svocab.txt", folder, matrix);
        buffer_add_text(&path, zipped ? ".gz" : "");
        found = existing(buffer_text(&path));
    }
    return found;
}

static void keep_first_names(Names *names, size_t count) {
    Names kept = {0};
    for (size_t i = 0; i < count; i++)
        names_add_from(&kept, names, i);
    names_free(names);
    *names = kept;
}

// A list that was only found is passed over if it does not fit.
static void apply(const Grid *grid, Axis *axis, const Axis *other, const char *given, char *found,
                  const char *what) {
    const char *path = given ? given : found;
    Names names = path ? read_names_for(path, grid->options->encoding, axis->count) : (Names){0};
    // LDA-C gives no number of words, and published UCI lists have a stray last line.
    bool may_be_longer = axis == &grid->columns && grid->format_says && !axis->names.count;
    bool fits = names.count == axis->count || (names.count > axis->count && may_be_longer);
    if (path && fits && names.count > axis->count && grid->first_index == 1) {
        warning("%s has %zu names for %zu words; those from '%.40s' on are not used", path,
                names.count, axis->count, names_text(&names, axis->count));
        keep_first_names(&names, axis->count);
    }
    if (given && !fits)
        fail("%s has %zu names, but %s has %zu %s%s", path, names.count, grid->path, axis->count,
             what,
             names.count == other->count ? "; it would fit the other way round, with --docs-in"
                                         : "");
    if (found && !fits)
        warning("%s is not used: it has %zu names for %zu %s%s", path, names.count, axis->count,
                what, names.count == other->count ? "; it would fit with --docs-in" : "");
    if (found && fits)
        note("naming the %s from %s", what, path);
    if (path && fits) {
        names_free(&axis->names);
        axis->names = names;
        axis->count = names.count;
    } else {
        names_free(&names);
    }
    free(found);
}

void apply_name_lists(Grid *grid) {
    const ImportOptions *options = grid->options;
    bool looks = !grid->columns.names.count && !grid->rows.names.count &&
                 strcmp(grid->path, "standard input") != 0;
    apply(grid, &grid->columns, &grid->rows, options->vocabulary,
          looks && !options->vocabulary ? vocabulary_beside(grid->path) : NULL, "words");
    apply(grid, &grid->rows, &grid->columns, options->document_names,
          looks && !options->document_names ? existing(path_beside(grid->path, ".docs")) : NULL,
          "documents");
}
