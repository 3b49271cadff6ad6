#include "import/taxonomy/lineage.h"

#include <ctype.h>

static const char *const RANKS[] = {"kingdom|domain|superkingdom",
                                    "phylum",
                                    "class",
                                    "order",
                                    "family",
                                    "genus",
                                    "species",
                                    "strain"};

int level_of_rank(Field name) {
    for (size_t level = 0; level < COUNT_OF(RANKS); level++)
        if (field_is(name, RANKS[level]))
            return (int)level;
    return -1;
}

static Field after(Field field, size_t length) {
    return (Field){field.text + length, field.length - length};
}

enum { NO_RANK = -1, MINOR_RANK = -2 };

// Takes off "g__", "g:" or SILVA's "D_5__", and returns the level that it stands for. Two letters
// are a rank between the usual ones, as "sf__" is, except that "sk__" is a superkingdom.
static int take_prefix(Field *taxon) {
    static const char LETTERS[] = "kpcofgst";
    const char *text = taxon->text, *gap = memmem(text, smaller(taxon->length, 6), "__", 2);
    if (!gap && (taxon->length < 2 || text[1] != ':' || !islower((unsigned char)*text)))
        return NO_RANK;
    *taxon = after(*taxon, gap ? (size_t)(gap - text) + 2 : 2);
    if (gap == text + 2 && islower((unsigned char)text[0]) && islower((unsigned char)text[1]))
        return strncmp(text, "sk", 2) == 0 ? 0 : MINOR_RANK;
    if (gap && gap != text + 1)
        return NO_RANK;
    const char *letter = strchr(LETTERS, *text == 'd' ? 'k' : tolower((unsigned char)*text));
    return letter ? (int)(letter - LETTERS) : NO_RANK;
}

// Such as mothur's "(98)".
static Field without_confidence(Field taxon) {
    const char *open = memrchr(taxon.text, '(', taxon.length);
    if (open && open[1] != ')' &&
        open + 1 + strspn(open + 1, "0123456789.") == taxon.text + taxon.length - 1)
        taxon.length = (size_t)(open - taxon.text);
    return trimmed(taxon);
}

static bool says_nothing(Field taxon) {
    static const char VAGUE[] =
        "|na|nan|none|null|unassigned|unclassified|unknown|unidentified|uncultured|metagenome|"
        "ambiguous|other|incertae|sp|sp.|no blast hit";
    size_t first = 0, last = taxon.length;
    while (first < taxon.length && !strchr(" _", taxon.text[first]))
        first++;
    while (last && !strchr(" _", taxon.text[last - 1]))
        last--;
    return !taxon.length || field_is(taxon, VAGUE) ||
           (first && field_is((Field){taxon.text, first}, VAGUE)) ||
           field_is(after(taxon, last), "unclassified|metagenome");
}

static char separator_of(Field text) {
    const char *separator = ";|,";
    while (separator[1] && !memchr(text.text, *separator, text.length))
        separator++;
    return *separator;
}

Lineage parse_lineage(Field text) {
    Lineage lineage = {0};
    char separator = separator_of(text);
    for (int level = 0; text.length && level < MOST_LEVELS;) {
        const char *end = memchr(text.text, separator, text.length);
        size_t length = end ? (size_t)(end - text.text) : text.length;
        Field taxon = trimmed((Field){text.text, length});
        text = after(text, length + (end != NULL));
        int named = take_prefix(&taxon);
        taxon = without_confidence(taxon);
        if ((!level && field_is(taxon, "root|cellular organisms")) ||
            (named == MINOR_RANK && lineage.names_ranks))
            continue;
        lineage.names_ranks |= named >= 0;
        level = named < 0 ? level : named;
        if (!says_nothing(taxon))
            lineage.levels[level] = taxon;
        level++;
    }
    return lineage;
}

int deepest_level(const Lineage *lineage, int limit) {
    while (limit >= 0 && !lineage->levels[limit].length)
        limit--;
    return limit;
}

static void add_as_word(Buffer *name, Field taxon) {
    for (size_t i = 0; i < taxon.length; i++)
        buffer_add_byte(name, (char)((unsigned char)taxon.text[i] <= ' ' ? '_' : taxon.text[i]));
}

void spell_taxon(const Lineage *lineage, int level, Buffer *name) {
    Field taxon = lineage->levels[level], genus = lineage->levels[level ? level - 1 : 0];
    if (level == SPECIES + lineage->shift && genus.length && islower((unsigned char)*taxon.text)) {
        add_as_word(name, genus);
        buffer_add_byte(name, '_');
    }
    add_as_word(name, taxon);
}

static bool ends_with(Field taxon, const char *ending) {
    size_t length = strlen(ending);
    return taxon.length > length && memcmp(taxon.text + taxon.length - length, ending, length) == 0;
}

static bool is_species_of(Field species, Field genus) {
    return genus.length && species.length > genus.length + 1 &&
           memcmp(species.text, genus.text, genus.length) == 0 &&
           strchr(" _", species.text[genus.length]) &&
           islower((unsigned char)species.text[genus.length + 1]);
}

// The codes of nomenclature give families their endings. Subclasses of plants and fungi end as the
// families of animals do, so that ending is the last resort.
static bool find_own_shift(const Lineage *lineage, int *shift) {
    for (int level = 0; level < MOST_LEVELS; level++)
        if (ends_with(lineage->levels[level], "aceae")) {
            *shift = level - FAMILY;
            return true;
        }
    for (int level = MOST_LEVELS - 1; level >= FAMILY; level--) {
        bool is_species =
            level >= SPECIES && is_species_of(lineage->levels[level], lineage->levels[level - 1]);
        if (is_species || ends_with(lineage->levels[level], "idae")) {
            *shift = level - (is_species ? SPECIES : FAMILY);
            return true;
        }
    }
    return false;
}

RankScheme find_rank_scheme(const Texts *lineages) {
    size_t votes[MOST_LEVELS] = {0}, voters = 0, best = FAMILY; // by the level of the family
    int shift;
    for (size_t i = 0; i < lineages->count; i++) {
        Lineage lineage = parse_lineage(texts_at(lineages, i));
        if (!lineage.names_ranks && find_own_shift(&lineage, &shift)) {
            votes[FAMILY + shift]++;
            voters++;
        }
    }
    for (size_t level = 0; level < MOST_LEVELS; level++)
        best = votes[level] > votes[best] ? level : best;
    RankScheme scheme = {.shift = (int)best - FAMILY};
    // A few families are misplaced in any database, so those count only if they are many.
    bool is_disputed = 10 * votes[best] < 9 * voters;
    for (size_t i = 0; i < lineages->count; i++) {
        Lineage lineage = parse_lineage(texts_at(lineages, i));
        int spare_levels = deepest_level(&lineage, MOST_LEVELS - 1) - SPECIES - scheme.shift;
        if (!lineage.names_ranks)
            scheme.misfits += find_own_shift(&lineage, &shift)
                                  ? shift != scheme.shift && (is_disputed || spare_levels > 0)
                                  : spare_levels > (voters > 0); // which may be a strain
    }
    return scheme;
}

// The databases with more ranks put a kingdom or a supergroup second, and the phylum third.
int level_in(const Lineage *lineage, int rank) {
    int shift = lineage->shift;
    int level = rank + (shift > 0 && rank <= PHYLUM ? rank : shift);
    return level < MOST_LEVELS ? level : -1;
}
