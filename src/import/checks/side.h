// What the spelling of a line's name adds to the evidence of its numbers. A name alone never
// decides, since any of them may be a word.
#ifndef TTS_IMPORT_CHECKS_SIDE_H
#define TTS_IMPORT_CHECKS_SIDE_H

#include "import/grid/grid.h"

// The rows or the columns of a grid, so that each check is written once for both. A "line" is one
// row or column of the side, and the lines of the other side "cross" it.

// A line that is set aside stays in the matrix, but no later check counts it in.
enum { TRUSTED, SET_ASIDE, LEFT_OUT };

// What a line's trusted cells add up to. Only a table's survey fills in more than the mass.
typedef struct {
    double mass;
    uint64_t print;  // a hash under which the sum of two lines has the sum of their hashes
    uint32_t filled; // cells that are not zero
    uint32_t fractions;
} Profile;

typedef struct Side {
    Grid *grid;
    Axis *axis;
    struct Side *cross;
    bool is_rows, is_stale;
    size_t count;
    uint8_t *verdicts;

    Profile *profiles;
    uint32_t *order; // the trusted lines
    size_t trusted;
    double mass; // of them all

    uint32_t *suspects; // that await a verdict
    size_t suspect_count, suspect_capacity;
} Side;

void sides_open(Grid *grid, Side *rows, Side *columns);
void side_close(Side *side);

// Brings the profiles and the order of both sides up to date with the verdicts.
void survey(Side *side);

// A line's value in each trusted cross line, in the cross side's order. The caller frees them.
double *line_values(const Side *side, size_t line);

// The trusted line that is `depth` lines in from the first or the last.
static inline uint32_t line_from_end(const Side *side, bool last, size_t depth) {
    return side->order[last ? side->trusted - 1 - depth : depth];
}

// How many bits of evidence it is that a count hits a given value exactly. Two Poisson counts with
// that mean agree with a probability near 1 / sqrt(4 pi value).
double coincidence_bits(double value);

// The same for all the cells of a table's line, as if each held their mean.
double profile_bits(const Profile *profile);

// A line's name, or else its number.
typedef struct {
    char text[256];
} LineName;
LineName line_name(const Side *side, size_t line);

bool line_is_taken(const Side *side, size_t line);

// A check names its suspects and then passes one verdict on them all, which prints one warning.
// `what` is a noun phrase such as "a year". The lines that --take names are set aside quietly.
void suspect(Side *side, size_t line);
void leave_out(Side *side, const char *what);
void doubt(Side *side, const char *what);

// For a check that has found that the side's lines are words.
void take_for_words(const Side *side);

// A name is "coded" if it holds a digit or a taxonomy's punctuation, as OTU12 and k__A;p__B do.
enum { NAME_CODED = 1, NAME_LOWER = 2, NAME_UPPER = 4 };
unsigned line_traits(const Side *side, size_t line);

// The traits in which a line differs from nine in ten of the body, which is the trusted lines less
// `run` of them at one end.
unsigned traits_unlike_body(const Side *side, size_t line, bool last, size_t run);

// Whether one of the runs of letters in the name is among `words`, which bars separate.
bool name_has_word(const Side *side, size_t line, const char *words);

// Whether the file left the line's name blank, though it names the others.
bool is_nameless(const Side *side, size_t line);

#endif
