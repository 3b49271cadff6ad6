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

// Takes off "g__", "g:" or SILVA's "D_5__", and returns the level that it stands for, or -1.
static int take_prefix(Field *taxon) {
    static const char LETTERS[] = "kpcofgst";
    const char *text = taxon->text, *gap = memmem(text, smaller(taxon->length, 6), "__", 2);
    if (!gap && (taxon->length < 2 || text[1] != ':' || !islower((unsigned char)*text)))
        return -1;
    *taxon = after(*taxon, gap ? (size_t)(gap - text) + 2 : 2);
    if (gap && gap != text + 1)
        return gap == text + 2 && *text == 's' ? 0 : -1; // "sk__" is a superkingdom
    const char *letter = strchr(LETTERS, *text == 'd' ? 'k' : tolower((unsigned char)*text));
    return letter ? (int)(letter - LETTERS) : -1;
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
        if (!level && field_is(taxon, "root|cellular organisms"))
            continue;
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
    Field taxon = lineage->levels[level], genus = lineage->levels[GENUS];
    if (level == SPECIES && genus.length && islower((unsigned char)*taxon.text)) {
        add_as_word(name, genus);
        buffer_add_byte(name, '_');
    }
    add_as_word(name, taxon);
}
