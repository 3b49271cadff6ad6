// Finds the higher ranks in a table that has every rank of a taxonomy, as MetaPhlAn's does. A
// parent's name is a prefix of its children's, and its counts are the sum of theirs. A collapsed
// table has such names too, for reads that could be placed no deeper, but not the sums.
#include <math.h>

#include "import/checks/checked_axis.h"
#include "model/sparse_matrix.h"

// How the parents' cells compare with the sums of their children's.
typedef struct {
    size_t cells, equal;
    size_t bounding; // those that are at least that sum
    double bits;     // of evidence, from those that are equal
} Agreement;

// The result has a row for each line of the other axis. Parent p has its own cells in column 2p,
// and its children's in column 2p + 1.
static SparseMatrix parent_and_child_cells(const CheckedAxis *axis, const uint32_t *parents,
                                           const bool *is_parent) {
    SparseMatrix cells = {.spool.budget = axis->grid->cells.spool.budget};
    for (CellWalk walk = {.matrix = &axis->grid->cells}; cells_next(&walk);)
        for (size_t i = 0; i < walk.count; i++) {
            uint32_t line = (axis->is_rows ? walk.rows : walk.columns)[i],
                     across = (axis->is_rows ? walk.columns : walk.rows)[i];
            if (axis->other->states[across] != ACTIVE)
                continue;
            if (is_parent[line])
                cells_add(&cells, across, 2 * line, walk.values[i]);
            if (parents[line] != NO_NAME)
                cells_add(&cells, across, 2 * parents[line] + 1, walk.values[i]);
        }
    return cells;
}

static void compare_cell(Agreement *agreement, double own, double children) {
    bool is_equal = fabs(own - children) <= 2e-3 * own + 2e-5;
    agreement->cells++;
    agreement->equal += is_equal;
    agreement->bounding += is_equal || own > children;
    agreement->bits += is_equal ? coincidence_bits(own < 1 ? 25 : fmin(own, 1e4)) : 0;
}

// `parents` has each line's parent, or NO_NAME.
static Agreement compare_with_children(const CheckedAxis *axis, const uint32_t *parents,
                                       const bool *is_parent) {
    SparseMatrix cells = parent_and_child_cells(axis, parents, is_parent);
    CellOrder *order = cell_order_open(&cells, axis->other->count);
    double(*sums)[2] = allocate(axis->count, sizeof *sums);
    uint32_t *touched = allocate(axis->count, sizeof *touched);
    Agreement agreement = {0};
    for (uint32_t across = 0; across < axis->other->count; across++) {
        size_t count = 0;
        for (RowPiece piece; (piece = cell_order_next(order, across)).count;)
            for (size_t i = 0; i < piece.count; i++) {
                uint32_t parent = piece.columns[i] / 2;
                if (sums[parent][0] + sums[parent][1] == 0)
                    touched[count++] = parent;
                sums[parent][piece.columns[i] % 2] += piece.values[i];
            }
        for (size_t i = 0; i < count; i++) {
            compare_cell(&agreement, sums[touched[i]][0], sums[touched[i]][1]);
            sums[touched[i]][0] = sums[touched[i]][1] = 0;
        }
    }
    free(sums);
    free(touched);
    cell_order_close(order);
    cells_free(&cells);
    return agreement;
}

enum { DEEPEST = 64, BITS_OF_SUMS = 5, BITS_OF_DOTTED_SUMS = 16 };

static unsigned depth_of(const char *name, char separator) {
    unsigned depth = 0;
    for (; (name = strchr(name, separator)); name++)
        depth++;
    return depth;
}

// Each active line's nearest ancestor, or NO_NAME; NULL if no line has one.
static uint32_t *find_parents(const CheckedAxis *axis, char separator) {
    const Names *names = axis->names;
    if (!memchr(names->text.bytes, separator, names->text.size))
        return NULL;
    uint64_t depths = 0; // those that some name has, so that no other prefix is looked up
    for (size_t i = 0; i < axis->count; i++)
        depths |= (uint64_t)1 << depth_of(names_text(names, i), separator) % DEEPEST;
    if (!(depths & (depths - 1)))
        return NULL;
    uint32_t *parents = allocate(axis->count, sizeof *parents);
    size_t children = 0;
    for (size_t i = 0; i < axis->count; i++) {
        const char *name = names_text(names, i), *end = name;
        parents[i] = NO_NAME;
        for (unsigned depth = 0; depth < DEEPEST && (end = strchr(end, separator)); depth++) {
            size_t length = (size_t)(end++ - name);
            uint32_t found = depths >> depth & 1 ? names_find(names, name, length) : NO_NAME;
            if (found == NO_NAME && *end) // mothur ends each name with the separator
                found = names_find(names, name, length + 1);
            if (found != NO_NAME && (axis->states[found] | axis->states[i]) == ACTIVE)
                parents[i] = found;
        }
        children += parents[i] != NO_NAME;
    }
    // A few dotted names are only versions or repeats, as CD3.1 is beside CD3.
    if (children && (strchr("|;", separator) || 2 * children >= axis->active_count))
        return parents;
    free(parents);
    return NULL;
}

// A parent may hold reads of its own besides its children's, as in Kraken's reports. Then it only
// bounds their sum, which one abundant taxon may do by chance, but not several.
static void report_parents(CheckedAxis *axis, const uint32_t *parents, bool is_taxonomy) {
    bool *is_parent = allocate(axis->count, sizeof *is_parent);
    size_t count = 0;
    for (size_t i = 0; i < axis->count; i++)
        if (parents[i] != NO_NAME && !is_parent[parents[i]]) {
            is_parent[parents[i]] = true;
            count++;
        }
    Agreement found = compare_with_children(axis, parents, is_parent);
    bool all_bound = is_taxonomy && found.bounding == found.cells;
    bool is_sure = (10 * found.equal >= 9 * found.cells &&
                    found.bits >= (is_taxonomy ? BITS_OF_SUMS : BITS_OF_DOTTED_SUMS)) ||
                   (all_bound && count > 1 &&
                    (found.bits >= BITS_OF_DOTTED_SUMS || found.cells >= ENOUGH_CELLS));
    bool is_likely = (all_bound && found.cells > 1) ||
                     (is_taxonomy && count > 1 && found.cells >= ENOUGH_CELLS &&
                      5 * found.bounding >= 4 * found.cells);
    for (size_t i = 0; i < axis->count && (is_sure || is_likely); i++)
        if (is_parent[i])
            flag_line(axis, i);
    if (is_sure && is_taxonomy)
        mark_as_words(axis);
    report_flagged(axis, is_sure, "a higher rank, which holds the counts of those under it");
    free(is_parent);
}

// R turns the separators in a column's name into points.
void check_parent_taxa(CheckedAxis *axis) {
    if (!axis->names->count)
        return;
    for (const char *separator = "|;./"; *separator && !axis->is_stale; separator++) {
        uint32_t *parents = find_parents(axis, *separator);
        if (parents)
            report_parents(axis, parents, strchr("|;", *separator));
        free(parents);
    }
}
