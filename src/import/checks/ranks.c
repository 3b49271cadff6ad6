#include "import/checks/ranks.h"

#include <math.h>

#include "import/checks/checks.h"
#include "model/sparse_matrix.h"

// How the cells of the parents in a tree of lines compare with the sums of their children's.

// The cells that matter, with a row for each cross line. Parent p has its own cells in column 2p,
// and its children's in column 2p + 1.
static SparseMatrix family_cells(const Side *side, const uint32_t *parents, const bool *is_parent) {
    SparseMatrix family = {.spool.budget = side->grid->cells.spool.budget};
    for (CellWalk walk = {.store = &side->grid->cells}; cells_next(&walk);)
        for (size_t i = 0; i < walk.count; i++) {
            uint32_t line = (side->is_rows ? walk.rows : walk.columns)[i],
                     across = (side->is_rows ? walk.columns : walk.rows)[i];
            if (side->cross->verdicts[across] != TRUSTED)
                continue;
            if (is_parent[line])
                cells_add(&family, across, 2 * line, walk.values[i]);
            if (parents[line] != NO_NAME)
                cells_add(&family, across, 2 * parents[line] + 1, walk.values[i]);
        }
    return family;
}

static void compare_cell(Agreement *agreement, double own, double children) {
    bool is_equal = fabs(own - children) <= 2e-3 * own + 2e-5;
    agreement->cells++;
    agreement->equal += is_equal;
    agreement->bounding += is_equal || own > children;
    agreement->bits += is_equal ? coincidence_bits(own < 1 ? 25 : fmin(own, 1e4)) : 0;
}

// `parents` has each line's parent, or NO_NAME.
static Agreement compare_with_children(const Side *side, const uint32_t *parents,
                                       const bool *is_parent) {
    SparseMatrix family = family_cells(side, parents, is_parent);
    CellOrder *order = cell_order_open(&family, side->cross->count);
    double(*sums)[2] = allocate(side->count, sizeof *sums);
    uint32_t *met = allocate(side->count, sizeof *met);
    Agreement agreement = {0};
    for (uint32_t across = 0; across < side->cross->count; across++) {
        size_t count = 0;
        for (RowPiece piece; (piece = cell_order_next(order, across)).count;)
            for (size_t i = 0; i < piece.count; i++) {
                uint32_t parent = piece.columns[i] / 2;
                if (sums[parent][0] + sums[parent][1] == 0)
                    met[count++] = parent;
                sums[parent][piece.columns[i] % 2] += piece.values[i];
            }
        for (size_t i = 0; i < count; i++) {
            compare_cell(&agreement, sums[met[i]][0], sums[met[i]][1]);
            sums[met[i]][0] = sums[met[i]][1] = 0;
        }
    }
    free(sums);
    free(met);
    cell_order_close(order);
    cells_free(&family);
    return agreement;
}

// Every rank of a taxonomy in one table: names are prefixes of names, and parents are sums. A
// collapsed table has such names too, for reads that could be placed no deeper, but not the sums.

enum { DEEPEST = 64, BITS_OF_SUMS = 5, BITS_OF_DOTTED_SUMS = 16 };

static unsigned depth_of(const char *name, char separator) {
    unsigned depth = 0;
    for (; (name = strchr(name, separator)); name++)
        depth++;
    return depth;
}

// Each trusted line's nearest ancestor, or NO_NAME; NULL if no line has one.
static uint32_t *find_parents(const Side *side, char separator) {
    const Names *names = &side->axis->names;
    if (!memchr(names->text.bytes, separator, names->text.size))
        return NULL;
    uint64_t depths = 0; // those that some name has, so that no other prefix is looked up
    for (size_t i = 0; i < side->count; i++)
        depths |= (uint64_t)1 << depth_of(names_text(names, i), separator) % DEEPEST;
    if (!(depths & (depths - 1)))
        return NULL;
    uint32_t *parents = allocate(side->count, sizeof *parents);
    size_t children = 0;
    for (size_t i = 0; i < side->count; i++) {
        const char *name = names_text(names, i), *end = name;
        parents[i] = NO_NAME;
        for (unsigned depth = 0; depth < DEEPEST && (end = strchr(end, separator)); depth++) {
            size_t length = (size_t)(end++ - name);
            uint32_t found = depths >> depth & 1 ? names_find(names, name, length) : NO_NAME;
            if (found == NO_NAME && *end) // mothur ends each name with the separator
                found = names_find(names, name, length + 1);
            if (found != NO_NAME && (side->verdicts[found] | side->verdicts[i]) == TRUSTED)
                parents[i] = found;
        }
        children += parents[i] != NO_NAME;
    }
    // A few dotted names are only versions or repeats, as CD3.1 is beside CD3.
    if (children && (strchr("|;", separator) || 2 * children >= side->trusted))
        return parents;
    free(parents);
    return NULL;
}

// A parent may hold reads of its own besides its children's, as in Kraken's reports. Then it only
// bounds their sum, which one abundant taxon may do by chance, but not several.
static void judge(Side *side, const uint32_t *parents, bool is_taxonomy) {
    bool *is_parent = allocate(side->count, sizeof *is_parent);
    size_t count = 0;
    for (size_t i = 0; i < side->count; i++)
        if (parents[i] != NO_NAME && !is_parent[parents[i]]) {
            is_parent[parents[i]] = true;
            count++;
        }
    Agreement found = compare_with_children(side, parents, is_parent);
    bool all_bound = is_taxonomy && found.bounding == found.cells;
    bool is_sure = (10 * found.equal >= 9 * found.cells &&
                    found.bits >= (is_taxonomy ? BITS_OF_SUMS : BITS_OF_DOTTED_SUMS)) ||
                   (all_bound && count > 1 &&
                    (found.bits >= BITS_OF_DOTTED_SUMS || found.cells >= TELLING_CELLS));
    bool is_likely = (all_bound && found.cells > 1) ||
                     (is_taxonomy && count > 1 && found.cells >= TELLING_CELLS &&
                      5 * found.bounding >= 4 * found.cells);
    for (size_t i = 0; i < side->count && (is_sure || is_likely); i++)
        if (is_parent[i])
            suspect(side, i);
    if (is_sure && is_taxonomy)
        take_for_words(side);
    (is_sure ? leave_out : doubt)(side, "a higher rank, which holds the counts of those under it");
    free(is_parent);
}

// R turns the separators in a column's name into points.
void check_ranks(Side *side) {
    if (!side->axis->names.count)
        return;
    for (const char *separator = "|;./"; *separator && !side->is_stale; separator++) {
        uint32_t *parents = find_parents(side, *separator);
        if (parents)
            judge(side, parents, strchr("|;", *separator));
        free(parents);
    }
}
