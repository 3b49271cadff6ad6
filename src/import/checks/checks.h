// The step that looks at a matrix's numbers after any reader. It leaves out the rows and columns
// that are certainly no counts, warns of those that probably are not, and is quiet otherwise.
#ifndef TTS_IMPORT_CHECKS_CHECKS_H
#define TTS_IMPORT_CHECKS_CHECKS_H

#include "import/checks/side.h"
#include "import/grid/grid.h"

// The checks that check_grid runs, each on the rows or on the columns. Each finds the survey fresh.

// How many lines at one end may be something else than counts, and how many cells a line needs
// before a pattern in them is more than chance.
enum { MOST_AT_END = 6, TELLING_CELLS = 8 };

void check_metadata(Side *side);  // an index, an id, a year, a coordinate
void check_strangers(Side *side); // other measurements, by weaker signs
void check_derived(Side *side);   // means and percentages
void check_ranks(Side *side);     // the parents in a taxonomy
void check_total(Side *side);     // the sum of all the others
void check_bound(Side *side);     // a total that was taken before some of its parts were removed
void check_subtotals(Side *side); // the sums of neighbours
void check_outsiders(Side *side); // the sum of most of the others, and those that it leaves out
void check_summaries(Side *side); // a tool's account of the reads that it did not count

// Stops at a fraction in a line that stays, unless --depth or --round allows for it.
void require_whole_counts(Side *rows);

// Acts on --ignore and --take too. Where the signs show that a table's rows are its words, and
// nothing else has said which way it lies, it sets the grid's orientation.
void check_grid(Grid *grid);

#endif
