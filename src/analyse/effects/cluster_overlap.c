// With T = Σ t t', the sum is tr(T B T B). That would take the cube of the number of columns for
// each contrast. But the widest factor's part of X'X is diagonal, so B = E + F S F', where E has
// one over the size of each of that factor's levels on its diagonal, S is B's part for the q other
// columns, and F, which has q columns, takes each of them less its mean in each level. So
//
//   tr(T B T B) = tr(T E T E) + 2 tr(S F'T E T F) + tr((S F'T F)²),
//
// and that needs just one row of T at a time, which is sparse.
#include "analyse/effects/cluster_overlap.h"

#include "base/threads.h"

void cluster_overlap_add(ClusterOverlap *overlap, const Block *block, const double *factors) {
    size_t width = block->width, start = overlap->count;
    RESERVE(overlap->entries, overlap->capacity, start + width);
    RESERVE_ZEROED(overlap->weights, overlap->weight_capacity,
                   overlap->weight_count + width * width);
    for (size_t a = 0; a < width; a++, overlap->weight_count += width) {
        overlap->entries[overlap->count++] =
            (OverlapEntry){block->columns[a], (uint32_t)overlap->clusters, (uint32_t)start,
                           (uint32_t)width, overlap->weight_count};
        for (size_t i = 0; i < block->loadings.rows; i++) {
            const double *loadings = matrix_row(&block->loadings, i);
            vector_add_scaled(overlap->weights + overlap->weight_count, factors[i] * loadings[a],
                              loadings, width);
        }
    }
    overlap->clusters += block->ends_cluster;
}

void cluster_overlap_free(ClusterOverlap *overlap) {
    free(overlap->entries);
    free(overlap->weights);
}

// What all contrasts share.
typedef struct {
    const ClusterOverlap *overlap;
    const Regression *fit;
    double *E;
    Matrix F, F_transposed, S;
    size_t *cluster_starts; // among the entries, and one more
    size_t *column_starts;  // in `by_column`, and one more
    uint32_t *by_column;    // the entries of each column in turn
} Shared;

static void split_inverse(Shared *shared) {
    const Regression *fit = shared->fit;
    ColumnSpan widest = fit->design->widest;
    size_t P = fit->design->width, q = P - widest.count;
    shared->E = allocate(P, sizeof(double));
    shared->F = matrix_new(P, q);
    shared->S = matrix_new(q, q);
    for (size_t l = widest.first; l < widest.first + widest.count; l++)
        shared->E[l] = 1 / matrix_row(&fit->gram, l)[l];
    for (size_t i = 0; i < q; i++) {
        size_t column = i < widest.first ? i : i + widest.count;
        for (size_t a = 0; a < P; a++)
            matrix_row(&shared->F, a)[i] =
                a == column ? 1 : -shared->E[a] * matrix_row(&fit->gram, column)[a];
        for (size_t j = 0; j < q; j++)
            matrix_row(&shared->S, i)[j] =
                matrix_row(&fit->inverse, column)[j < widest.first ? j : j + widest.count];
    }
}

static void index_entries(Shared *shared) {
    const ClusterOverlap *overlap = shared->overlap;
    size_t P = shared->fit->design->width, *ends = allocate(P + 2, sizeof *ends);
    shared->cluster_starts = allocate(overlap->clusters + 1, sizeof(size_t));
    shared->by_column = allocate(overlap->count, sizeof(uint32_t));
    for (size_t e = 0; e < overlap->count; e++) {
        shared->cluster_starts[overlap->entries[e].cluster + 1] = e + 1;
        ends[overlap->entries[e].column + 2]++;
    }
    for (size_t a = 0; a < P; a++)
        ends[a + 2] += ends[a + 1];
    for (uint32_t e = 0; e < overlap->count; e++)
        shared->by_column[ends[overlap->entries[e].column + 1]++] = e;
    shared->column_starts = ends;
}

// What a thread needs for the contrast at hand. `t`, `row` and `is_listed` are zeros between uses.
typedef struct {
    double *t;        // for each entry
    bool *has_t;      // for each column: some entry of it may be other than 0
    double *row;      // of T
    uint32_t *listed; // the columns that the row has
    bool *is_listed;
    Matrix TF;
} Scratch;

// A block's matrix is symmetric, so an entry's row is its column too. Only a design of several
// terms has blocks of several columns, in which one column's influence reaches another's entries.
static void fill_t(const Shared *shared, size_t c, Scratch *scratch) {
    const ClusterOverlap *overlap = shared->overlap;
    const size_t *starts = shared->column_starts;
    for (size_t a = 0; a < shared->F.rows; a++) {
        double influence = matrix_row(&shared->fit->influence, a)[c];
        for (size_t i = starts[a]; influence != 0 && i < starts[a + 1]; i++) {
            const OverlapEntry *entry = &overlap->entries[shared->by_column[i]];
            vector_add_scaled(scratch->t + entry->block_start, influence,
                              overlap->weights + entry->weights, entry->block_width);
        }
        scratch->has_t[a] = influence != 0 || shared->fit->design->terms > 1;
    }
}

// Fills row `a` of TF, and returns that row's part of tr(T E T E).
static double add_row_of_T(const Shared *shared, size_t a, Scratch *scratch) {
    const OverlapEntry *entries = shared->overlap->entries;
    size_t count = 0;
    for (size_t i = shared->column_starts[a]; i < shared->column_starts[a + 1]; i++) {
        double own = scratch->t[shared->by_column[i]];
        const size_t *start = &shared->cluster_starts[entries[shared->by_column[i]].cluster];
        for (size_t e = start[0], end = own != 0 ? start[1] : 0; e < end; e++) {
            uint32_t column = entries[e].column;
            scratch->row[column] += own * scratch->t[e];
            scratch->listed[count] = column;
            count += !scratch->is_listed[column];
            scratch->is_listed[column] = true;
        }
    }
    double squares = 0;
    for (size_t i = 0; i < count; i++) {
        uint32_t b = scratch->listed[i];
        squares += scratch->row[b] * scratch->row[b] * shared->E[b];
        vector_add_scaled(matrix_row(&scratch->TF, a), scratch->row[b], matrix_row(&shared->F, b),
                          shared->F.columns);
        scratch->row[b] = 0;
        scratch->is_listed[b] = false;
    }
    return squares * shared->E[a];
}

// The two terms that have S in them.
static double other_terms(const Shared *shared, const Matrix *TF) {
    size_t q = TF->columns;
    Matrix TFS = sparse_product(TF, &shared->S),
           product = sparse_product(&shared->F_transposed, &TFS);
    double sum = 0;
    for (size_t a = 0; a < TF->rows; a++)
        sum += 2 * shared->E[a] * vector_dot(matrix_row(TF, a), matrix_row(&TFS, a), q);
    for (size_t i = 0; i < q; i++)
        for (size_t j = 0; j < q; j++)
            sum += matrix_row(&product, i)[j] * matrix_row(&product, j)[i];
    matrix_free(&TFS);
    matrix_free(&product);
    return sum;
}

static double sum_for_contrast(const Shared *shared, size_t c, Scratch *scratch) {
    size_t P = shared->F.rows;
    double sum = 0;
    fill_t(shared, c, scratch);
    vector_fill(scratch->TF.values, 0, P * shared->F.columns);
    for (size_t a = 0; a < P; a++)
        sum += scratch->has_t[a] ? add_row_of_T(shared, a, scratch) : 0;
    for (size_t a = 0; a < P; a++)
        for (size_t i = shared->column_starts[a];
             scratch->has_t[a] && i < shared->column_starts[a + 1]; i++)
            scratch->t[shared->by_column[i]] = 0;
    return sum + other_terms(shared, &scratch->TF);
}

double *cluster_overlap_squares(const ClusterOverlap *overlap, const Regression *fit) {
    size_t C = fit->estimates.rows, P = fit->design->width;
    Shared shared = {overlap, .fit = fit};
    split_inverse(&shared);
    shared.F_transposed = matrix_transposed(&shared.F);
    index_entries(&shared);
    double *sums = allocate(C, sizeof *sums);
#pragma omp parallel num_threads((int)smaller((size_t)thread_count(), C))
    {
        Scratch scratch = {allocate(overlap->count, sizeof(double)),
                           allocate(P, sizeof(bool)),
                           allocate(P, sizeof(double)),
                           allocate(P + 1, sizeof(uint32_t)),
                           allocate(P, sizeof(bool)),
                           matrix_new(P, shared.F.columns)};
#pragma omp for schedule(dynamic)
        for (size_t c = 0; c < C; c++)
            sums[c] = sum_for_contrast(&shared, c, &scratch);
        void *const arrays[] = {scratch.t, scratch.has_t, scratch.row, scratch.listed,
                                scratch.is_listed};
        for (size_t i = 0; i < COUNT_OF(arrays); i++)
            free(arrays[i]);
        matrix_free(&scratch.TF);
    }
    matrix_free(&shared.F);
    matrix_free(&shared.F_transposed);
    matrix_free(&shared.S);
    void *const arrays[] = {shared.E, shared.cluster_starts, shared.column_starts,
                            shared.by_column};
    for (size_t i = 0; i < COUNT_OF(arrays); i++)
        free(arrays[i]);
    return sums;
}
