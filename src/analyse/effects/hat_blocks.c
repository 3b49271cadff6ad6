#include "analyse/effects/hat_blocks.h"

static const double LEAST_EIGENVALUE = 1e-12; // as a share of the greatest

// The rows of one block.
typedef struct {
    const Regression *fit;
    const uint32_t *rows;
    size_t count;
    const uint32_t *places; // of each of X's columns among the block's
} BlockRows;

// Lists the columns that the rows have, and sets each one's place in that list.
static void find_columns(const Design *design, const uint32_t *rows, size_t count, Block *block,
                         uint32_t *places) {
    block->width = 0;
    for (size_t i = 0; i < count; i++)
        for (size_t a = 0; a < design->terms; a++) {
            uint32_t column = design->columns[rows[i] * design->terms + a];
            if (places[column] < block->width && block->columns[places[column]] == column)
                continue;
            places[column] = (uint32_t)block->width;
            block->columns[block->width++] = column;
        }
}

// ---- All the directions, in the cube of the block's width ----

static void add_row(const Regression *fit, size_t row, const uint32_t *places, Matrix *gram,
                    Matrix *moments) {
    size_t terms = fit->design->terms;
    const uint32_t *columns = fit->design->columns + row * terms;
    const double *x = fit->design->values + row * terms;
    double residuals[MOST_TOPICS];
    regression_residuals(fit, row, residuals);
    for (size_t a = 0; a < terms; a++) {
        vector_add_scaled(matrix_row(moments, places[columns[a]]), x[a], residuals,
                          moments->columns);
        for (size_t b = 0; b < terms; b++)
            matrix_row(gram, places[columns[a]])[places[columns[b]]] += x[a] * x[b];
    }
}

// Returns the matrix T for which the columns of X T' are an orthonormal basis of those of X.
static Matrix whitening(const Matrix *gram, double *values) {
    Matrix vectors = symmetric_eigenvectors(gram, values);
    for (vectors.rows = 0;
         vectors.rows < gram->rows && values[vectors.rows] > LEAST_EIGENVALUE * values[0];
         vectors.rows++)
        vector_scale(matrix_row(&vectors, vectors.rows), 1 / sqrt(values[vectors.rows]),
                     gram->rows);
    return vectors;
}

// H in the orthonormal basis whose `loadings` are given.
static Matrix hat_block(const Regression *fit, const Block *block, const Matrix *loadings) {
    Matrix inverse = matrix_new(block->width, block->width);
    for (size_t a = 0; a < block->width; a++)
        for (size_t b = 0; b < block->width; b++)
            matrix_row(&inverse, a)[b] =
                matrix_row(&fit->inverse, block->columns[a])[block->columns[b]];
    Matrix half = sparse_product(loadings, &inverse),
           hat = matrix_new(loadings->rows, loadings->rows);
    for (size_t i = 0; i < hat.rows; i++)
        for (size_t j = 0; j < hat.rows; j++)
            matrix_row(&hat, i)[j] =
                vector_dot(matrix_row(&half, i), matrix_row(loadings, j), block->width);
    matrix_free(&inverse);
    matrix_free(&half);
    return hat;
}

static void diagonalise(const BlockRows *rows, Block *block) {
    Matrix gram = matrix_new(block->width, block->width),
           moments = matrix_new(block->width, rows->fit->weights->K);
    for (size_t i = 0; i < rows->count; i++)
        add_row(rows->fit, rows->rows[i], rows->places, &gram, &moments);
    Matrix basis = whitening(&gram, block->leverages), loadings = sparse_product(&basis, &gram),
           hat = hat_block(rows->fit, block, &loadings),
           rotation = symmetric_eigenvectors(&hat, block->leverages),
           directions = sparse_product(&rotation, &basis);
    block->loadings = sparse_product(&rotation, &loadings);
    block->residuals = sparse_product(&directions, &moments);
    Matrix *const matrices[] = {&gram, &moments, &basis, &loadings, &hat, &rotation, &directions};
    for (size_t i = 0; i < COUNT_OF(matrices); i++)
        matrix_free(matrices[i]);
}

// ---- The directions that the contrasts need, by the block Lanczos method ----
//
// CR2 wants f(H) a for each contrast's influence a, with f = cr2_factor. That lies, to any
// accuracy, in the span of a, H a, H² a and so on, and few powers are needed.

// The powers that are tried first. Their number is doubled until the last have no more than
// KRYLOV_TOLERANCE of a part in any f(H) a, which leaves the printed digits as they would be.
enum { FIRST_POWERS = 12 };
static const double KRYLOV_TOLERANCE = 1e-10, LEAST_NEW_SHARE = 1e-12;

typedef struct {
    Matrix basis;    // orthonormal vectors u, with an entry for each of the block's rows
    Matrix loadings; // u'X, for those that H has been applied to
    Matrix solved;   // u'X (X'X)⁻, for the same
    size_t capacities[3];
} Krylov;

// Adds X v to the basis, less what it has already. `v` is over the block's columns.
static void extend_basis(Krylov *krylov, const BlockRows *rows, const double *v) {
    const Design *design = rows->fit->design;
    size_t before = krylov->basis.rows;
    double *u = matrix_add_row(&krylov->basis, &krylov->capacities[0]);
    for (size_t i = 0; i < rows->count; i++) {
        size_t first = rows->rows[i] * design->terms;
        u[i] = 0;
        for (size_t cell = first; cell < first + design->terms; cell++)
            u[i] += design->values[cell] * v[rows->places[design->columns[cell]]];
    }
    double length = sqrt(vector_dot(u, u, rows->count));
    for (size_t j = 0; j < 2 * before; j++) { // A second pass removes the first one's rounding.
        const double *earlier = matrix_row(&krylov->basis, j % before);
        vector_add_scaled(u, -vector_dot(u, earlier, rows->count), earlier, rows->count);
    }
    double rest = sqrt(vector_dot(u, u, rows->count));
    if (rest > LEAST_NEW_SHARE * length)
        vector_scale(u, 1 / rest, rows->count);
    else
        krylov->basis.rows--;
}

static void multiply_by_inverse(const SplitInverse *split, const Block *block, const double *v,
                                double *result) {
    size_t q = split->S.rows;
    Matrix reduced = matrix_new(1, q);
    for (size_t a = 0; a < block->width; a++)
        vector_add_scaled(reduced.values, v[a], matrix_row(&split->F, block->columns[a]), q);
    Matrix solved = sparse_product(&reduced, &split->S);
    for (size_t a = 0; a < block->width; a++)
        result[a] = split->E[block->columns[a]] * v[a] +
                    vector_dot(matrix_row(&split->F, block->columns[a]), solved.values, q);
    matrix_free(&reduced);
    matrix_free(&solved);
}

static void apply_hat_to_next(Krylov *krylov, const BlockRows *rows, const Block *block) {
    const Design *design = rows->fit->design;
    const double *u = matrix_row(&krylov->basis, krylov->loadings.rows);
    double *loadings = matrix_add_row(&krylov->loadings, &krylov->capacities[1]),
           *solved = matrix_add_row(&krylov->solved, &krylov->capacities[2]);
    vector_fill(loadings, 0, block->width);
    for (size_t i = 0; i < rows->count; i++) {
        size_t first = rows->rows[i] * design->terms;
        for (size_t cell = first; cell < first + design->terms; cell++)
            loadings[rows->places[design->columns[cell]]] += design->values[cell] * u[i];
    }
    multiply_by_inverse(&rows->fit->split, block, loadings, solved);
    extend_basis(krylov, rows, solved);
}

// Returns the eigenvectors of H within the basis so far, and fills the block's leverages and
// loadings.
static Matrix rotate_basis(const Krylov *krylov, Block *block) {
    Matrix transposed = matrix_transposed(&krylov->solved),
           hat = sparse_product(&krylov->loadings, &transposed),
           rotation = hat.rows ? symmetric_eigenvectors(&hat, block->leverages) : matrix_new(0, 0);
    block->loadings = sparse_product(&rotation, &krylov->loadings);
    matrix_free(&transposed);
    matrix_free(&hat);
    return rotation;
}

// `influences` has a row for each contrast, over the block's columns.
static bool has_converged(const Matrix *rotation, const Block *block, const Matrix *influences) {
    size_t size = rotation->rows, last = size - influences->rows;
    double *corrected = allocate(size, sizeof *corrected);
    bool has_all = true;
    for (size_t c = 0; c < influences->rows; c++) {
        double whole = 0;
        vector_fill(corrected, 0, size);
        for (size_t i = 0; i < size; i++) {
            double part = vector_dot(matrix_row(&block->loadings, i), matrix_row(influences, c),
                                     block->width);
            whole += part * part;
            vector_add_scaled(corrected, part * cr2_factor(block->leverages[i]),
                              matrix_row(rotation, i), size);
        }
        has_all &= vector_dot(corrected + last, corrected + last, size - last) <=
                   KRYLOV_TOLERANCE * KRYLOV_TOLERANCE * whole;
    }
    free(corrected);
    return has_all;
}

static Matrix rotated_residuals(const Krylov *krylov, const BlockRows *rows,
                                const Matrix *rotation) {
    Matrix moments = matrix_new(rotation->rows, rows->fit->weights->K);
    double residuals[MOST_TOPICS];
    for (size_t i = 0; i < rows->count; i++) {
        regression_residuals(rows->fit, rows->rows[i], residuals);
        for (size_t j = 0; j < moments.rows; j++)
            vector_add_scaled(matrix_row(&moments, j), matrix_row(&krylov->basis, j)[i], residuals,
                              moments.columns);
    }
    Matrix rotated = sparse_product(rotation, &moments);
    matrix_free(&moments);
    return rotated;
}

static bool costs_less_than_all(const BlockRows *rows, const Block *block, size_t size) {
    return 2 * size <= block->width &&
           size * size * rows->count <= block->width * block->width * block->width;
}

// Returns false, and fills nothing, where it would be quicker to find all the directions.
static bool diagonalise_in_part(const BlockRows *rows, Block *block) {
    size_t C = rows->fit->influence.columns, size = FIRST_POWERS * C;
    if (!costs_less_than_all(rows, block, size))
        return false;
    Krylov krylov = {.basis.columns = rows->count,
                     .loadings.columns = block->width,
                     .solved.columns = block->width};
    Matrix by_column = matrix_of_rows(&rows->fit->influence, block->columns, block->width),
           influences = matrix_transposed(&by_column);
    for (size_t c = 0; c < C; c++)
        extend_basis(&krylov, rows, matrix_row(&influences, c));
    bool is_done = false;
    for (; !is_done && costs_less_than_all(rows, block, size); size *= 2) {
        while (krylov.loadings.rows < smaller(size, krylov.basis.rows))
            apply_hat_to_next(&krylov, rows, block);
        Matrix rotation = rotate_basis(&krylov, block);
        is_done = krylov.loadings.rows == krylov.basis.rows ||
                  has_converged(&rotation, block, &influences);
        if (is_done)
            block->residuals = rotated_residuals(&krylov, rows, &rotation);
        else
            matrix_free(&block->loadings);
        matrix_free(&rotation);
    }
    Matrix *const matrices[] = {&krylov.basis, &krylov.loadings, &krylov.solved, &by_column,
                                &influences};
    for (size_t i = 0; i < COUNT_OF(matrices); i++)
        matrix_free(matrices[i]);
    return is_done;
}

// ---- Every block in turn ----

// Rows of one block have the same key, and keys rise with the clusters.
static uint64_t block_key(const Design *design, uint32_t row) {
    return (uint64_t)design->clusters[row] << 32 | (design->terms == 1 ? design->columns[row] : 0);
}

static int by_block(const void *left, const void *right, void *context) {
    uint32_t a = *(const uint32_t *)left, b = *(const uint32_t *)right;
    uint64_t first = block_key(context, a), second = block_key(context, b);
    return first != second ? (first > second) - (first < second) : (a > b) - (a < b);
}

void visit_blocks(const Regression *fit, void (*visit)(const Block *block, void *context),
                  void *context) {
    const Design *design = fit->design;
    uint32_t *rows = allocate(design->rows, sizeof *rows),
             *places = allocate(design->width, sizeof *places);
    for (uint32_t row = 0; row < design->rows; row++)
        rows[row] = row;
    qsort_r(rows, design->rows, sizeof *rows, by_block, (void *)design);
    Block block = {.columns = allocate(design->width, sizeof(uint32_t)),
                   .leverages = allocate(design->width, sizeof(double))};
    for (size_t start = 0, end = 0; start < design->rows; start = end) {
        while (end < design->rows && block_key(design, rows[end]) == block_key(design, rows[start]))
            end++;
        block.ends_cluster =
            end == design->rows || design->clusters[rows[end]] != design->clusters[rows[start]];
        find_columns(design, rows + start, end - start, &block, places);
        BlockRows own = {fit, rows + start, end - start, places};
        if (!diagonalise_in_part(&own, &block))
            diagonalise(&own, &block);
        visit(&block, context);
        matrix_free(&block.loadings);
        matrix_free(&block.residuals);
    }
    void *const arrays[] = {rows, places, block.columns, block.leverages};
    for (size_t i = 0; i < COUNT_OF(arrays); i++)
        free(arrays[i]);
}
