// Where the words' lineages come from: the file of --taxonomy, the matrix's own file, or the names.
#ifndef TTS_IMPORT_LINEAGE_SOURCE_H
#define TTS_IMPORT_LINEAGE_SOURCE_H

#include "import/grid.h"

// A lineage for each of the grid's columns, empty where it is unknown; or none at all.
Texts find_lineages(Grid *grid);

// Whether a column with this head would hold lineages, or one rank of them.
bool is_lineage_head(const char *head);

#endif
