// A lineage as QIIME, SILVA, GTDB, PR2, mothur, SINTAX or MetaPhlAn spell it, such as
// "k__Bacteria; p__Firmicutes" or "Bacteria(100);Firmicutes(98);".
#ifndef TTS_IMPORT_TAXONOMY_LINEAGE_H
#define TTS_IMPORT_TAXONOMY_LINEAGE_H

#include "table/field.h"

// The usual levels of some ranks. Level 0 is a domain or a kingdom.
enum { PHYLUM = 1, FAMILY = 4, SPECIES = 6, MOST_LEVELS = 16 };

// A level that is missing, or that says only "unclassified" or the like, is empty.
typedef struct {
    Field levels[MOST_LEVELS]; // they point into the text
    bool names_ranks;          // by prefixes, so that each taxon is at its rank's usual level
    int shift;                 // for the caller to set from a RankScheme
} Lineage;

Lineage parse_lineage(Field text);

// The usual level of a rank such as "genus", in any case, or -1.
int level_of_rank(Field name);

// The deepest level, down to `limit`, that is not empty; or -1.
int deepest_level(const Lineage *lineage, int limit);

// Appends the taxon at a level as one word. A species gets its genus, if it lacks one.
void spell_taxon(const Lineage *lineage, int level, Buffer *name);

// Lineages that do not name their ranks may have more than the usual seven, as PR2's have nine. The
// names of their families and species show where those stand.
typedef struct {
    int shift;      // how far below their usual levels the lower ranks stand
    size_t misfits; // lineages that show otherwise, or have levels to spare
} RankScheme;

RankScheme find_rank_scheme(const Texts *lineages);

// The level at which a rank stands, given its usual one. Negative if there is none.
int level_in(const Lineage *lineage, int rank);

#endif
