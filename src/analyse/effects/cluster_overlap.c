// With T = Σ t t', the sum is tr(T B T B), which as it stands would take the cube of the number of
// columns for each contrast. But B = E + F S F', as in SplitInverse, so
//
//   tr(T B T B) = tr(T E T E) + 2 tr(S F'T E T F) + tr((S F'T F)²),
//
// and that needs just one row of T at a time, which is sparse.
#include "analyse/effects/cluster_overlap.h"

#include <math.h>

#include "base/threads.h"

void cluster_overlap_add(ClusterOverlap *overlap, const Block *block) {
    size_t width = block->width, rank = block->loadings.rows;
    RESERVE(overlap->entries, overlap->capacity, overlap->count + width);
    RESERVE_ZEROED(overlap->weights, overlap->weight_capacity,
                   overlap->weight_count + rank * width);
    for (size_t a = 0; a < width; a++)
        overlap->entries[overlap->count++] =
            (OverlapEntry){block->columns[a], (uint32_t)overlap->clusters, (uint32_t)width,
                           a ? 0 : (uint32_t)rank, overlap->weight_count};
    for (size_t i = 0; i < rank; i++, overlap->weight_count += width)
        vector_add_scaled(overlap->weights + overlap->weight_count,
                          sqrt(cr2_factor(block->leverages[i])), matrix_row(&block->loadings, i),
                          width);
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
    const double *E; // these three are the fit's
    Matrix F, S;
    Matrix F_transposed;
    size_t *cluster_starts; // among the entries, and one more
    size_t *column_starts;  // in `by_column`, and one more
    uint32_t *by_column;    // the entries of each column in turn
} Shared;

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
    double *influence, *gathered; // B c, and its part for one block
    Matrix TF;
} Scratch;

// `first` is a block's first entry.
static void add_block_to_t(const ClusterOverlap *overlap, size_t first, Scratch *scratch) {
    const OverlapEntry *entries = overlap->entries + first;
    size_t width = entries->block_width;
    for (size_t a = 0; a < width; a++)
        scratch->gathered[a] = scratch->influence[entries[a].column];
    for (size_t i = 0; i < entries->block_rank; i++) {
        const double *row = overlap->weights + entries->weights + i * width;
        vector_add_scaled(scratch->t + first, vector_dot(row, scratch->gathered, width), row,
                          width);
    }
}

// Only a design of several terms has blocks of several columns, in which one column's influence
// reaches another's entries.
static void fill_t(const Shared *shared, size_t c, Scratch *scratch) {
    const size_t *starts = shared->column_starts;
    for (size_t a = 0; a < shared->F.rows; a++) {
        scratch->influence[a] = matrix_row(&shared->fit->influence, a)[c];
        scratch->has_t[a] = scratch->influence[a] != 0 || shared->fit->design->terms > 1;
    }
    for (size_t a = 0; a < shared->F.rows; a++)
        for (size_t i = starts[a]; scratch->has_t[a] && i < starts[a + 1]; i++)
            if (shared->overlap->entries[shared->by_column[i]].block_rank)
                add_block_to_t(shared->overlap, shared->by_column[i], scratch);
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
    Shared shared = {overlap,      fit,          fit->split.E,
                     fit->split.F, fit->split.S, .F_transposed = matrix_transposed(&fit->split.F)};
    index_entries(&shared);
    double *sums = allocate(C, sizeof *sums);
#pragma omp parallel num_threads((int)smaller((size_t)thread_count(), C))
    {
        Scratch scratch = {allocate(overlap->count, sizeof(double)),
                           allocate(P, sizeof(bool)),
                           allocate(P, sizeof(double)),
                           allocate(P + 1, sizeof(uint32_t)),
                           allocate(P, sizeof(bool)),
                           allocate(P, sizeof(double)),
                           allocate(P, sizeof(double)),
                           matrix_new(P, shared.F.columns)};
#pragma omp for schedule(dynamic)
        for (size_t c = 0; c < C; c++)
            sums[c] = sum_for_contrast(&shared, c, &scratch);
        void *const arrays[] = {scratch.t,       scratch.has_t,     scratch.row,
                                scratch.listed,  scratch.is_listed, scratch.influence,
                                scratch.gathered};
        for (size_t i = 0; i < COUNT_OF(arrays); i++)
            free(arrays[i]);
        matrix_free(&scratch.TF);
    }
    matrix_free(&shared.F_transposed);
    void *const arrays[] = {shared.cluster_starts, shared.column_starts, shared.by_column};
    for (size_t i = 0; i < COUNT_OF(arrays); i++)
        free(arrays[i]);
    return sums;
}
