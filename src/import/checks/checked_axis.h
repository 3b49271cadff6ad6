// The rows or the columns of a matrix as the checks see them, so that each check is written once
// for both. A "line" is one row or one column. A check weighs the lines' numbers and names, flags
// those that are not counts, and reports them.
#ifndef TTS_IMPORT_CHECKS_CHECKED_AXIS_H
#define TTS_IMPORT_CHECKS_CHECKED_AXIS_H

#include "import/grid/grid.h"

// The checks look only at active lines. A flagged line stays in the matrix.
enum { ACTIVE, FLAGGED, LEFT_OUT };

// Of a line's cells in the active lines of the other axis. Only a table has more than the sum.
typedef struct {
    double sum;
    uint64_t hash; // linear: the sum of two lines has the sum of their hashes
    uint32_t nonzeros, fractions;
} LineStats;

typedef struct CheckedAxis {
    Grid *grid;
    Names *names; // the grid's; empty if the lines go by number
    struct CheckedAxis *other;
    bool is_rows;
    size_t count;
    uint8_t *states;

    // update_stats fills these in.
    bool is_stale; // a line has been flagged since
    LineStats *stats;
    uint32_t *active; // the numbers of the active lines, in order
    size_t active_count;
    double sum; // of all active cells

    uint32_t *pending; // flagged, and not yet reported
    size_t pending_count, pending_capacity;
} CheckedAxis;

void checked_axes_open(Grid *grid, CheckedAxis *rows, CheckedAxis *columns);
void checked_axis_close(CheckedAxis *axis);

// The lines' numbers.

// How many lines at one end may be something other than counts, and how many cells a line needs
// before a pattern in them is more than chance.
enum { MOST_AT_END = 6, ENOUGH_CELLS = 8 };

// Brings both axes up to date with the lines' states.
void update_stats(CheckedAxis *axis);

// A line's value in each active line of the other axis. The caller frees them.
double *line_values(const CheckedAxis *axis, size_t line);

// The active line that is `depth` lines in from the first or the last.
static inline uint32_t line_from_end(const CheckedAxis *axis, bool last, size_t depth) {
    return axis->active[last ? axis->active_count - 1 - depth : depth];
}

// How many bits of evidence it is that a count hits a given value exactly. Two Poisson counts with
// that mean agree with a probability near 1 / sqrt(4 pi value).
double coincidence_bits(double value);

// The same for all the nonzero cells of a table's line, as if each held their mean.
double line_coincidence_bits(const LineStats *stats);

// The lines' names. A name alone never decides, since any name may be a word of the corpus.

// A line's name, or else its number.
typedef struct {
    char text[256];
} LineName;
LineName line_name(const CheckedAxis *axis, size_t line);

// Whether --take names the line.
bool line_is_taken(const CheckedAxis *axis, size_t line);

// A name is "coded" if it holds a digit or a taxonomy's punctuation, as OTU12 and k__A;p__B do.
enum { NAME_CODED = 1, NAME_LOWER = 2, NAME_UPPER = 4 };
unsigned name_traits(const CheckedAxis *axis, size_t line);

// The traits in which a line's name differs from nine in ten of the rest. The rest are the active
// lines, less `run` of them at one end.
unsigned traits_unlike_rest(const CheckedAxis *axis, size_t line, bool last, size_t run);

// Whether one of the runs of letters in the name is among `words`, which bars separate.
bool name_has_word(const CheckedAxis *axis, size_t line, const char *words);

// Whether the file left the line's name blank, though it names the others.
bool is_nameless(const CheckedAxis *axis, size_t line);

// What a check does with the lines that it finds.

// A line that --take names is flagged too, but is never reported or left out.
void flag_line(CheckedAxis *axis, size_t line);

// Gives one warning for the lines flagged since the last report, if any, and leaves them out if the
// check is sure. `what` is a noun phrase such as "a year".
void report_flagged(CheckedAxis *axis, bool is_sure, const char *what);

static inline void leave_out_flagged(CheckedAxis *axis, const char *what) {
    report_flagged(axis, true, what);
}

static inline void warn_of_flagged(CheckedAxis *axis, const char *what) {
    report_flagged(axis, false, what);
}

// For a check that has found that the lines of this axis are words, and not documents.
void mark_as_words(const CheckedAxis *axis);

// The checks. Each starts with the stats up to date.

void check_covariates_by_value(CheckedAxis *axis);   // an index, an id, a year, a coordinate
void check_covariates_by_name(CheckedAxis *axis);    // a length, an age, a library size
void check_means_and_percentages(CheckedAxis *axis); // also TPM beside the counts
void check_parent_taxa(CheckedAxis *axis);           // higher ranks beside the taxa under them
void check_total(CheckedAxis *axis);                 // the sum of all the others
void check_inexact_total(CheckedAxis *axis);         // a total from before some lines were removed
void check_subtotals(CheckedAxis *axis);             // the sum of some of the others
void check_unassigned_reads(CheckedAxis *axis);      // such as __no_feature and N_unmapped

// Stops at a fraction in a line that stays, unless --depth or --round allows for it.
void require_whole_counts(CheckedAxis *rows);

#endif
