// A lineage as QIIME, SILVA, GTDB, mothur, SINTAX or MetaPhlAn spell it, such as
// "k__Bacteria; p__Firmicutes" or "Bacteria(100);Firmicutes(98);".
#ifndef TTS_IMPORT_TAXONOMY_LINEAGE_H
#define TTS_IMPORT_TAXONOMY_LINEAGE_H

#include "table/field.h"

enum { GENUS = 5, SPECIES = 6, MOST_LEVELS = 16 };

// A level is 0 for a domain or a kingdom, 1 for a phylum, and so on. One that is missing, or that
// says only "unclassified" or the like, is empty. The fields point into the text.
typedef struct {
    Field levels[MOST_LEVELS];
} Lineage;

Lineage parse_lineage(Field text);

// The level of a rank such as "genus", in any case, or -1.
int level_of_rank(Field name);

// The deepest level, down to `limit`, that is not empty; or -1.
int deepest_level(const Lineage *lineage, int limit);

// Appends the taxon at a level as one word. A species gets its genus, if it lacks one.
void spell_taxon(const Lineage *lineage, int level, Buffer *name);

#endif
