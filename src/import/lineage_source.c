#include "import/lineage_source.h"

#include "base/error.h"
#include "import/lineage.h"
#include "import/qza.h"
#include "stream/small_table.h"

static const char WHOLE_HEADS[] =
    "taxonomy|taxon|lineage|consensus lineage|consensuslineage|consensus.lineage|classification";

// One of the ranks, or else -1. phyloseq calls nameless ranks Rank1, Rank2 and so on.
static int level_of_head(const char *head) {
    Field field = {(char *)head, strlen(head)};
    if (field.length == 5 && strncmp(head, "Rank", 4) == 0 && head[4] >= '1' && head[4] <= '8')
        return head[4] - '1';
    return level_of_rank(field);
}

static bool is_whole_head(const char *head) {
    return field_is((Field){(char *)head, strlen(head)}, WHOLE_HEADS);
}

bool is_lineage_head(const char *head) {
    return is_whole_head(head) || level_of_head(head) >= 0;
}

// The lineage of each line: from a column for each rank if there are several, or else from one.
static Texts lineages_among(Facts *facts, const Axis *lines) {
    size_t columns[MOST_LEVELS], whole = SIZE_MAX, ranks = 0, depth = 0;
    memset(columns, 0xff, sizeof columns);
    for (size_t c = facts->count; c-- > 0;) {
        const char *head = facts_head(facts, c);
        int level = head ? level_of_head(head) : -1;
        if (head && is_whole_head(head))
            whole = c;
        if (level < 0)
            continue;
        columns[level] = c;
        depth = larger(depth, (size_t)level + 1);
        ranks++;
    }
    if (whole != SIZE_MAX && ranks < 2) {
        columns[0] = whole;
        depth = 1;
    }
    Texts lineages = {0};
    Buffer joined = {0};
    for (size_t i = 0; depth && i < lines->count; i++) {
        joined.size = 0;
        for (size_t level = 0; level < depth; level++)
            buffer_format(&joined, "%s%s", level ? ";" : "",
                          columns[level] == SIZE_MAX
                              ? ""
                              : facts_take(facts, columns[level], origin_of(lines, i)).text);
        texts_add(&lineages, buffer_text(&joined), joined.size);
    }
    buffer_free(&joined);
    return lineages;
}

// The ids are in the first column. Without a header, as Greengenes has it, the lineages are next.
static Texts lineages_in_table(SmallTable *table) {
    small_table_skip_titles(table);
    bool has_header = false;
    for (size_t c = 1; table->rows && c < table->width; c++)
        has_header |= is_lineage_head(small_table_cell(table, 0, c).text);
    if (has_header)
        small_table_take_header(table);
    if (table->width < 2 || !table->rows)
        fail("%s is no taxonomy: that has an id in each row, and then a lineage or a column for "
             "each rank",
             table->path);
    Facts facts = {0};
    for (size_t c = 1; c < (has_header ? table->width : 2); c++) {
        const char *head = has_header ? table->header[c].text : "taxonomy";
        if (!is_lineage_head(head))
            continue;
        size_t column = facts_add_column(&facts, head);
        for (size_t row = 0; row < table->rows; row++)
            facts_put(&facts, column, row, small_table_cell(table, row, c));
    }
    Texts lineages = lineages_among(&facts, &(Axis){.count = table->rows});
    facts_free(&facts);
    return lineages;
}

static Texts lineages_from_file(const Grid *grid, const char *path) {
    SmallTable table =
        small_table_of(table_open_head(open_taxonomy(path), NULL, KIND_UNKNOWN), "\t,;");
    Texts listed = lineages_in_table(&table), lineages = {0};
    const Names *words = &grid->columns.names;
    size_t *rows = memset(allocate(words->count, sizeof *rows), 0xff, words->count * sizeof *rows),
           found = 0;
    for (size_t row = 0; row < listed.count; row++) {
        Field id = small_table_cell(&table, row, 0);
        uint32_t word = names_find(words, id.text, id.length);
        if (word != NO_NAME && rows[word] == SIZE_MAX) {
            rows[word] = row;
            found++;
        }
    }
    if (!found)
        fail("%s has a lineage for none of the words, such as '%.60s'; its first id is '%.60s'%s",
             table.path, names_text(words, 0), small_table_cell(&table, 0, 0).text,
             grid->format_says ? "" : "; if the matrix lies the other way, give --docs-in");
    if (found < words->count)
        warning("%s has no lineage for %zu of the %zu words", table.path, words->count - found,
                words->count);
    for (size_t j = 0; j < words->count; j++)
        texts_add(&lineages, texts_at(&listed, rows[j]).text, texts_at(&listed, rows[j]).length);
    free(rows);
    texts_free(&listed);
    small_table_free(&table);
    return lineages;
}

Texts find_lineages(Grid *grid) {
    const ImportOptions *options = grid->options;
    Texts lineages = {0};
    if (options->taxonomy && strcmp(options->taxonomy, "none") != 0)
        return lineages_from_file(grid, options->taxonomy);
    if (!options->taxonomy && (grid->has_taxa || options->rank))
        lineages = lineages_among(&grid->columns.facts, &grid->columns);
    const Names *words = &grid->columns.names;
    if (!lineages.count && options->rank &&
        (memchr(words->text.bytes, ';', words->text.size) ||
         memchr(words->text.bytes, '|', words->text.size)))
        for (size_t j = 0; j < words->count; j++)
            texts_add(&lineages, names_text(words, j), names_length(words, j));
    return lineages;
}
