// Names words by their taxa, or adds them up by a rank. Their lineages come from the file of
// --taxonomy, from the matrix's own file, or from their names.
#ifndef TTS_IMPORT_TAXONOMY_TAXONOMY_H
#define TTS_IMPORT_TAXONOMY_TAXONOMY_H

#include "import/grid/grid.h"

// Whether a column with this head would hold lineages, or one rank of them.
bool is_lineage_head(const char *head);

// The level that --rank names, from 0. Stops with a usage error if it names none.
int parse_rank_option(const char *rank);

// The grid's columns must be its words by now, and have their names.
void apply_taxonomy(Grid *grid);

#endif
