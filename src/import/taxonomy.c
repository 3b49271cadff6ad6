#include "import/taxonomy.h"

#include "base/error.h"
#include "import/lineage.h"
#include "import/lineage_source.h"

enum { SHORTEST_SEQUENCE = 16 };

int level_asked(const char *rank) {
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
static bool means_nothing(const char *name, const char *taxon) {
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
        bool gets_taxon = level >= 0 && means_nothing(names_text(words, j), buffer_text(&name));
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

// Taxa of one name in different lineages stay apart, and are then spelled in full.
static void add_up_by_rank(Grid *grid, const Texts *lineages, int rank) {
    size_t count = grid->columns.count, unplaced = 0;
    uint32_t *groups = allocate(count, sizeof *groups),
             *short_of = allocate(count, sizeof *short_of), *uses = allocate(count, sizeof *uses);
    Names full = {0}, brief = {0};
    Buffer name = {0};
    for (size_t j = 0; j < count; j++) {
        Lineage lineage = parse_lineage(texts_at(lineages, j));
        unplaced += !lineage.levels[rank].length;
        size_t known = full.count;
        spell_group(&lineage, rank, true, &name);
        groups[j] = names_add(&full, name.bytes, name.size);
        spell_group(&lineage, rank, false, &name);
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
    Texts lineages = find_lineages(grid);
    if (rank && !lineages.count)
        fail("%s gives its words no lineages for --rank to go by; name a file of them with "
             "--taxonomy%s",
             grid->path,
             grid->format_says ? "" : ", or if the matrix lies the other way, give --docs-in");
    if (rank)
        add_up_by_rank(grid, &lineages, level_asked(rank));
    else if (lineages.count)
        put_taxa_beside(grid, &lineages);
    texts_free(&lineages);
}
