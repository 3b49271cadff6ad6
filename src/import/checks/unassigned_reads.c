// Finds a tool's account of the reads that it did not assign: a few lines at one end, named unlike
// the rest, such as HTSeq's __no_feature, STAR's N_unmapped and HUMAnN's UNMAPPED.
#include "import/checks/checked_axis.h"
#include "table/field.h"

enum { MOST_TAGGED = 8 };
static const char WHAT[] = "a tool's summary of what it did not count";

static const char *name_at(const CheckedAxis *axis, bool last, size_t depth) {
    const char *name = names_text(axis->names, line_from_end(axis, last, depth));
    return name + (strncmp(name, "X__", 3) == 0); // R puts an X before an underscore
}

static bool is_named(const CheckedAxis *axis, size_t depth, const char *names) {
    const char *name = name_at(axis, false, depth);
    return strchr("N_nat", *name) && field_is((Field){(char *)name, strlen(name)}, names);
}

static double run_sum(const CheckedAxis *axis, bool last, size_t run) {
    double sum = 0;
    for (size_t depth = 0; depth < run; depth++)
        sum += axis->stats[line_from_end(axis, last, depth)].sum;
    return sum;
}

// The run's sum, as a multiple of the mean sum of the other lines.
static double relative_sum(const CheckedAxis *axis, bool last, size_t run) {
    double sum = run_sum(axis, last, run);
    return sum * (double)(axis->active_count - run) / (axis->sum - sum);
}

static void flag_run(CheckedAxis *axis, bool last, size_t run) {
    for (size_t i = 0; i < run; i++)
        flag_line(axis, line_from_end(axis, last, last ? run - 1 - i : i));
}

// The lines at this end that begin with a tag, such as "__" or "N_", which no other line has.
// Python's __init__ and a gene's mt_Co1 are no such names.
static size_t tagged_run(const CheckedAxis *axis, bool last) {
    const char *tag = name_at(axis, last, 0);
    if (!tag[0] || tag[1] != '_' || (tag[0] != '_' && (tag[0] < 'A' || tag[0] > 'Z')))
        return 0;
    size_t run = 0;
    for (size_t depth = 0; depth < axis->active_count; depth++) {
        const char *name = name_at(axis, last, depth);
        if (strncmp(name, tag, 2) != 0)
            continue;
        if (depth > run++ || strlen(name) < 6 ||
            name_traits(axis, line_from_end(axis, last, depth)) & NAME_CODED)
            return 0;
    }
    if (run > MOST_TAGGED || run == axis->active_count)
        return 0;
    if (tag[0] == '_')
        return last || relative_sum(axis, last, run) >= 1 ? run : 0;
    // Species are abbreviated so too, as in L_iners, but then the others are named alike.
    return run > 2 && relative_sum(axis, last, run) >= 1 &&
                   traits_unlike_rest(axis, line_from_end(axis, last, 0), last, run)
               ? run
               : 0;
}

// A single line has no tag to share, so its name must say what it is.
static size_t unassigned_run(const CheckedAxis *axis, bool last) {
    size_t run = 0;
    for (; run < axis->active_count; run++) {
        const char *name = name_at(axis, last, run);
        if (!field_is((Field){(char *)name, strcspn(name, "|;")},
                      "unmapped|unassigned|unclassified|unintegrated|ungrouped|unknown|*"))
            return run;
    }
    return 0;
}

static void check_end(CheckedAxis *axis, bool last) {
    size_t run = tagged_run(axis, last);
    if (run) {
        mark_as_words(axis);
        flag_run(axis, last, run);
        leave_out_flagged(axis, WHAT);
        return;
    }
    if (!(run = unassigned_run(axis, last)) || run_sum(axis, last, run) == 0)
        return;
    uint32_t line = line_from_end(axis, last, 0);
    unsigned unlike = traits_unlike_rest(axis, line, last, run);
    if (!unlike && name_traits(axis, line) == NAME_LOWER)
        return; // a word among words
    flag_run(axis, last, run);
    // Among documents, "unknown" is a sample like any other.
    const Grid *grid = axis->grid;
    int orientation = grid->options->orientation == AS_FORMAT_HAS_IT ? grid->orientation
                                                                     : grid->options->orientation;
    bool are_words = axis->is_rows == (grid->is_table && orientation == DOCUMENTS_IN_COLUMNS);
    bool stands_out = grid->is_table ? unlike : unlike & NAME_CODED;
    report_flagged(axis, stands_out && are_words, WHAT);
}

// STAR's and HTSeq's own names need no other sign, so they are found however few are left and
// wherever sorting has put them. Early HTSeq had no tag, and its names could be words one by one.
static void check_known_names(CheckedAxis *axis) {
    static const char TAGGED[] = "N_unmapped|N_multimapping|N_noFeature|N_ambiguous|__no_feature|"
                                 "__ambiguous|__too_low_aQual|__not_aligned|__alignment_not_unique",
                      UNTAGGED[] =
                          "no_feature|ambiguous|too_low_aQual|not_aligned|alignment_not_unique";
    size_t tagged = 0, untagged = 0;
    for (size_t i = 0; i < axis->active_count; i++) {
        tagged += is_named(axis, i, TAGGED);
        untagged += is_named(axis, i, UNTAGGED);
    }
    untagged = untagged > 2 ? untagged : 0;
    if (!(tagged + untagged) || tagged + untagged == axis->active_count)
        return;
    mark_as_words(axis);
    for (size_t i = 0; i < axis->active_count; i++)
        if (is_named(axis, i, TAGGED) || (untagged && is_named(axis, i, UNTAGGED)))
            flag_line(axis, axis->active[i]);
    leave_out_flagged(axis, WHAT);
}

void check_unassigned_reads(CheckedAxis *axis) {
    for (int last = 0; last < 2 && axis->names->count; last++) {
        update_stats(axis);
        if (axis->active_count > 1)
            check_end(axis, last);
    }
    update_stats(axis);
    if (axis->names->count)
        check_known_names(axis);
}
