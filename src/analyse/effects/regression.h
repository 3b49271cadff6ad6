// Least squares of every topic's weight on one design, with robust standard errors.
#ifndef TTS_ANALYSE_EFFECTS_REGRESSION_H
#define TTS_ANALYSE_EFFECTS_REGRESSION_H

#include "format/weights.h"
#include "numeric/matrix.h"

typedef struct {
    size_t first, count;
} ColumnSpan;

// The matrix X, with a row for each document that is used. A term is a covariate, which has
// one column, or a factor, which has a column for each level. So a row has one cell for each term.
typedef struct {
    size_t rows, terms, width; // `width` counts the columns
    ColumnSpan widest;         // the columns of the factor that has the most levels
    uint32_t *documents;       // of each row
    uint32_t *columns;         // of each cell, row by row
    double *values;
    uint32_t *clusters; // of each row, numbered from 0; NULL if the documents are independent
    size_t cluster_count;
} Design;

// The widest factor's part of X'X is diagonal, so (X'X)⁻ = E + F S F', where E has one over the
// size of each of that factor's levels on its diagonal, S is the inverse's part for the other
// columns, and F takes each of those less its mean in each level. It is quick to use where they are
// few.
typedef struct {
    double *E;
    Matrix F, S;
} SplitInverse;

typedef struct {
    const Design *design;
    WeightSpool *weights;
    size_t rank;
    Matrix inverse;      // of X'X; a column that others determine has zeros here
    SplitInverse split;  // the same
    Matrix coefficients; // a row for each column of X, and a column for each topic
    Matrix estimates;    // a row for each contrast: a sum of multiples of the coefficients
    // The inverse times each contrast, as a column. A document's influence on a contrast, which is
    // how much its weight counts in the estimate, is its row of X times that column.
    Matrix influence;
    bool is_estimable; // every contrast is: the design tells it apart from the other columns
} Regression;

// `contrasts` has a row for each, as wide as the design.
Regression regress(const Design *design, WeightSpool *weights, const Matrix *contrasts);
void regression_free(Regression *fit);

// Fills `residuals`, one for each topic.
void regression_residuals(const Regression *fit, size_t row, double *residuals);

// Fills `influence`, one for each contrast, and returns the row's leverage.
double regression_influence(const Regression *fit, size_t row, double *influence);

// Fast where `left` is mostly zeros.
Matrix sparse_product(const Matrix *left, const Matrix *right);

#endif
