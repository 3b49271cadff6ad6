// A tool's account of the reads that it did not count: a few lines at one end, named unlike the
// rest, such as HTSeq's __no_feature, STAR's N_unmapped and HUMAnN's UNMAPPED.
#include "import/checks/checks.h"
#include "import/checks/side.h"
#include "table/field.h"

enum { MOST_SUMMARIES = 8 };
static const char WHAT[] = "a tool's summary of what it did not count";

static const char *name_at(const Side *side, bool last, size_t depth) {
    const char *name = names_text(&side->axis->names, line_from_end(side, last, depth));
    return name + (strncmp(name, "X__", 3) == 0); // R puts an X before an underscore
}

static double run_mass(const Side *side, bool last, size_t run) {
    double mass = 0;
    for (size_t depth = 0; depth < run; depth++)
        mass += side->profiles[line_from_end(side, last, depth)].mass;
    return mass;
}

// How many of the body's average lines the run weighs.
static double run_weight(const Side *side, bool last, size_t run) {
    double mass = run_mass(side, last, run);
    return mass * (double)(side->trusted - run) / (side->mass - mass);
}

static void suspect_run(Side *side, bool last, size_t run) {
    for (size_t i = 0; i < run; i++)
        suspect(side, line_from_end(side, last, last ? run - 1 - i : i));
}

// The lines at this end that begin with a tag, such as "__" or "N_", which no other line has.
// Python's __init__ and a gene's mt_Co1 are no such names.
static size_t tagged_run(const Side *side, bool last) {
    const char *tag = name_at(side, last, 0);
    if (!tag[0] || tag[1] != '_' || (tag[0] != '_' && (tag[0] < 'A' || tag[0] > 'Z')))
        return 0;
    size_t run = 0;
    for (size_t depth = 0; depth < side->trusted; depth++) {
        const char *name = name_at(side, last, depth);
        if (strncmp(name, tag, 2) != 0)
            continue;
        if (depth > run++ || strlen(name) < 6 ||
            line_traits(side, line_from_end(side, last, depth)) & NAME_CODED)
            return 0;
    }
    if (run > MOST_SUMMARIES || run == side->trusted)
        return 0;
    if (tag[0] == '_')
        return last || run_weight(side, last, run) >= 1 ? run : 0;
    // Species are abbreviated so too, as in L_iners, but then the others are named alike.
    return run > 2 && run_weight(side, last, run) >= 1 &&
                   traits_unlike_body(side, line_from_end(side, last, 0), last, run)
               ? run
               : 0;
}

// A single line has no tag to share, so its name must say what it is.
static size_t leftover_run(const Side *side, bool last) {
    size_t run = 0;
    for (; run < side->trusted; run++) {
        const char *name = name_at(side, last, run);
        if (!field_is((Field){(char *)name, strcspn(name, "|;")},
                      "unmapped|unassigned|unclassified|unintegrated|ungrouped|unknown|*"))
            return run;
    }
    return 0;
}

static void check_end(Side *side, bool last) {
    size_t run = tagged_run(side, last);
    if (run) {
        take_for_words(side);
        suspect_run(side, last, run);
        leave_out(side, WHAT);
        return;
    }
    if (!(run = leftover_run(side, last)) || run_mass(side, last, run) == 0)
        return;
    uint32_t line = line_from_end(side, last, 0);
    unsigned unlike = traits_unlike_body(side, line, last, run);
    if (!unlike && line_traits(side, line) == NAME_LOWER)
        return; // a word among words
    suspect_run(side, last, run);
    // Among documents, "unknown" is a sample like any other.
    const Grid *grid = side->grid;
    int lies = grid->options->orientation == AS_FORMAT_HAS_IT ? grid->orientation
                                                              : grid->options->orientation;
    bool are_words = side->is_rows == (grid->is_table && lies == DOCUMENTS_IN_COLUMNS);
    bool stands_out = grid->is_table ? unlike : unlike & NAME_CODED;
    (stands_out && are_words ? leave_out : doubt)(side, WHAT);
}

void check_summaries(Side *side) {
    for (int last = 0; last < 2 && side->axis->names.count; last++) {
        survey(side);
        if (side->trusted > 1)
            check_end(side, last);
    }
}
