#include "import/taxonomy/taxonomy.h"

#include "base/error.h"
#include "base/number.h"
#include "import/taxonomy/lineage.h"
#include "io/qza.h"
#include "table/small_table.h"

// ---- Finding the lineages ----

static const char WHOLE_HEADS[] =
    "taxonomy|taxon|lineage|consensus lineage|consensuslineage|consensus.lineage|classification";

typedef struct {
    Texts texts;
    bool heads_name_ranks; // they were joined from a column for each rank
} Lineages;

// One of the ranks, or else -1. phyloseq calls nameless ranks Rank1, Rank2 and so on.
static int level_of_head(const char *head) {
    Field field = {(char *)head, strlen(head)};
    uint64_t number;
    if (strncmp(head, "Rank", 4) == 0 && parse_count(head + 4, field.length - 4, &number) &&
        number >= 1 && number <= MOST_LEVELS)
        return (int)number - 1;
    return level_of_rank(field);
}

static bool is_whole_head(const char *head) {
    return field_is((Field){(char *)head, strlen(head)}, WHOLE_HEADS);
}

bool is_lineage_head(const char *head) {
    return is_whole_head(head) || level_of_head(head) >= 0;
}

// The lineage of each line: from a column for each rank if there are several, or else from one.
static Lineages lineages_among(Annotations *annotations, const Axis *lines) {
    size_t columns[MOST_LEVELS], whole = SIZE_MAX, ranks = 0, depth = 0;
    memset(columns, 0xff, sizeof columns);
    Lineages lineages = {0};
    for (size_t c = annotations->count; c-- > 0;) {
        const char *head = annotations_head(annotations, c);
        int level = head ? level_of_head(head) : -1;
        if (head && is_whole_head(head))
            whole = c;
        if (level < 0)
            continue;
        columns[level] = c;
        depth = larger(depth, (size_t)level + 1);
        ranks++;
        lineages.heads_name_ranks |= strncmp(head, "Rank", 4) != 0;
    }
    if (whole != SIZE_MAX && ranks < 2) {
        columns[0] = whole;
        depth = 1;
        lineages.heads_name_ranks = false;
    }
    Buffer joined = {0};
    for (size_t i = 0; depth && i < lines->count; i++) {
        joined.size = 0;
        for (size_t level = 0; level < depth; level++)
            buffer_format(
                &joined, "%s%s", level ? ";" : "",
                columns[level] == SIZE_MAX
                    ? ""
                    : annotations_take(annotations, columns[level], origin_of(lines, i)).text);
        texts_add(&lineages.texts, buffer_text(&joined), joined.size);
    }
    buffer_free(&joined);
    return lineages;
}

// The ids are in the first column. Without a header, as Greengenes has it, the lineages are next.
static Lineages lineages_in_table(SmallTable *table) {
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
    Annotations annotations = {0};
    for (size_t c = 1; c < (has_header ? table->width : 2); c++) {
        const char *head = has_header ? table->header[c].text : "taxonomy";
        if (!is_lineage_head(head))
            continue;
        size_t column = annotations_add_column(&annotations, head);
        for (size_t row = 0; row < table->rows; row++)
            annotations_put(&annotations, column, row, small_table_cell(table, row, c));
    }
    Lineages lineages = lineages_among(&annotations, &(Axis){.count = table->rows});
    annotations_free(&annotations);
    return lineages;
}

static Lineages lineages_from_file(const Grid *grid, const char *path) {
    SmallTable table = small_table_read(open_taxonomy(path), NULL, "\t,;");
    Lineages in_table = lineages_in_table(&table);
    Lineages lineages = {.heads_name_ranks = in_table.heads_name_ranks};
    Texts listed = in_table.texts;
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
        texts_add(&lineages.texts, texts_at(&listed, rows[j]).text,
                  texts_at(&listed, rows[j]).length);
    free(rows);
    texts_free(&listed);
    small_table_free(&table);
    return lineages;
}

// A lineage for each of the grid's columns, empty where it is unknown; or none at all.
static Lineages find_lineages(Grid *grid) {
    const ImportOptions *options = grid->options;
    Lineages lineages = {0};
    if (options->taxonomy && strcmp(options->taxonomy, "none") != 0)
        return lineages_from_file(grid, options->taxonomy);
    if (!options->taxonomy && (grid->has_taxa || options->rank))
        lineages = lineages_among(&grid->columns.annotations, &grid->columns);
    const Names *words = &grid->columns.names;
    if (!lineages.texts.count && options->rank &&
        (memchr(words->text.bytes, ';', words->text.size) ||
         memchr(words->text.bytes, '|', words->text.size)))
        for (size_t j = 0; j < words->count; j++)
            texts_add(&lineages.texts, names_text(words, j), names_length(words, j));
    return lineages;
}

// ---- Naming words, and adding them up ----

enum { SHORTEST_SEQUENCE = 16 };

int parse_rank_option(const char *rank) {
    uint64_t number;
    if (parse_count(rank, strlen(rank), &number) && number >= 1 && number <= MOST_LEVELS)
        return (int)number - 1;
    int level = level_of_rank((Field){(char *)rank, strlen(rank)});
    if (level < 0)
        fail_usage("--rank takes domain, kingdom, phylum, class, order, family, genus, species, "
                   "strain, or a level from 1 to %d; not '%s'",
                   MOST_LEVELS, rank);
    return level;
}

// A hash, a sequence, or a serial number such as OTU_12.
static bool is_opaque_id(const char *name, const char *taxon) {
    size_t length = strlen(name);
    if (length >= SHORTEST_SEQUENCE &&
        (strspn(name, "ACGTUNacgtun") == length || strspn(name, "abcdef") == length))
        return true;
    return strpbrk(name, "0123456789") && !strpbrk(name, "; ") && !strstr(name, taxon);
}

static void replace_words(Grid *grid, DistinctNames *distinct) {
    distinct_names_finish(distinct, grid->path);
    names_free(&grid->columns.names);
    grid->columns.names = *distinct->names;
    grid->columns.count = distinct->names->count;
    axis_forget_file(&grid->columns);
}

static void put_taxa_beside(Grid *grid, const Texts *lineages) {
    const Names *words = &grid->columns.names;
    DistinctNames distinct = {.names = &(Names){0}};
    Buffer name = {0};
    size_t named = 0;
    for (size_t j = 0; j < words->count; j++) {
        Lineage lineage = parse_lineage(texts_at(lineages, j));
        int level = deepest_level(&lineage, SPECIES);
        name.size = 0;
        if (level >= 0)
            spell_taxon(&lineage, level, &name);
        bool gets_taxon = level >= 0 && is_opaque_id(names_text(words, j), buffer_text(&name));
        name.size = gets_taxon ? name.size : 0;
        buffer_format(&name, "%s%s", gets_taxon ? ":" : "", names_text(words, j));
        add_distinct(&distinct, (Field){name.bytes, name.size});
        named += gets_taxon;
    }
    if (named)
        note("put a taxon before %zu of %zu words; --taxonomy none leaves them bare, and --rank "
             "adds them up",
             named, words->count);
    replace_words(grid, &distinct);
    buffer_free(&name);
}

// What is not placed as deep as the rank goes with its deepest taxon. With `in_full`, the taxa
// above come first.
static void spell_group(const Lineage *lineage, int rank, bool in_full, Buffer *name) {
    int level = deepest_level(lineage, rank);
    name->size = 0;
    for (int above = 0; in_full && above < level; above++)
        if (lineage->levels[above].length) {
            spell_taxon(lineage, above, name);
            buffer_add_byte(name, ';');
        }
    if (level >= 0)
        spell_taxon(lineage, level, name);
    buffer_add_text(name, level < 0 ? "Unassigned" : level < rank ? "_unclassified" : "");
}

// Where a rank is asked for by name and the lineages do not name theirs, finds how far the ranks
// stand from their usual levels, and tells of any doubt.
static int settle_shift(const Grid *grid, const Lineages *lineages) {
    const char *name = grid->options->rank;
    int rank = level_of_rank((Field){(char *)name, strlen(name)});
    if (rank < 0 || lineages->heads_name_ranks)
        return 0;
    RankScheme scheme = find_rank_scheme(&lineages->texts);
    int level = level_in(&(Lineage){.shift = scheme.shift}, rank);
    if (level < 0)
        fail("%s: by where their families stand, the lineages have no %s; --rank NUMBER picks a "
             "level",
             grid->path, name);
    if (scheme.misfits && rank)
        warning("%s: taking level %d for the %s, but %zu of the %zu lineages seem to have other "
                "ranks; --rank NUMBER picks a level, and prefixes such as g__ name the ranks",
                grid->path, level + 1, name, scheme.misfits, lineages->texts.count);
    else if (level != rank)
        note("taking level %d for the %s, by where the families and species stand; --rank NUMBER "
             "picks another",
             level + 1, name);
    return scheme.shift;
}

// Taxa of one name in different lineages stay apart, and are then spelled in full.
static void add_up_by_rank(Grid *grid, const Texts *lineages, int rank, int shift) {
    size_t count = grid->columns.count, unplaced = 0;
    uint32_t *groups = allocate(count, sizeof *groups),
             *short_of = allocate(count, sizeof *short_of), *uses = allocate(count, sizeof *uses);
    Names full = {0}, brief = {0};
    Buffer name = {0};
    for (size_t j = 0; j < count; j++) {
        Lineage lineage = parse_lineage(texts_at(lineages, j));
        lineage.shift = lineage.names_ranks ? 0 : shift;
        int level = level_in(&lineage, rank);
        unplaced += level < 0 || !lineage.levels[level].length;
        size_t known = full.count;
        spell_group(&lineage, level, true, &name);
        groups[j] = names_add(&full, name.bytes, name.size);
        spell_group(&lineage, level, false, &name);
        uint32_t short_name = names_add(&brief, name.bytes, name.size);
        if (groups[j] == known)
            uses[short_of[known] = short_name]++;
    }
    if (unplaced == count)
        fail("%s: no lineage goes as deep as --rank %s; the first is '%.100s'", grid->path,
             grid->options->rank, texts_at(lineages, 0).text);
    DistinctNames distinct = {.names = &(Names){0}};
    for (size_t g = 0; g < full.count; g++) {
        const char *text =
            uses[short_of[g]] > 1 ? names_text(&full, g) : names_text(&brief, short_of[g]);
        add_distinct(&distinct, (Field){(char *)text, strlen(text)});
    }
    note("--rank %s added %zu words up to %zu; %zu with no taxon at that rank went with their "
         "nearest",
         grid->options->rank, count, full.count, unplaced);
    grid_renumber(grid, NULL, groups);
    replace_words(grid, &distinct);
    names_free(&full);
    names_free(&brief);
    buffer_free(&name);
    free(groups);
    free(short_of);
    free(uses);
}

void apply_taxonomy(Grid *grid) {
    const char *rank = grid->options->rank;
    Lineages lineages = find_lineages(grid);
    if (rank && !lineages.texts.count)
        fail("%s gives its words no lineages for --rank to go by; name a file of them with "
             "--taxonomy%s",
             grid->path,
             grid->format_says ? "" : ", or if the matrix lies the other way, give --docs-in");
    if (rank)
        add_up_by_rank(grid, &lineages.texts, parse_rank_option(rank),
                       settle_shift(grid, &lineages));
    else if (lineages.texts.count)
        put_taxa_beside(grid, &lineages.texts);
    texts_free(&lineages.texts);
}
