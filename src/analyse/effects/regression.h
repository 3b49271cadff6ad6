// Least squares of every topic's weight on one design, with robust standard errors.
#ifndef TTS_ANALYSE_EFFECTS_REGRESSION_H
#define TTS_ANALYSE_EFFECTS_REGRESSION_H

#include "format/weights.h"
#include "numeric/matrix.h"

// The matrix X, with a row for each document that is used. A term is a covariate, which has
// one column, or a factor, which has a column for each level. So a row has one cell for each term.
typedef struct {
    size_t rows, terms, width; // `width` counts the columns
    uint32_t *documents;       // of each row
    uint32_t *columns;         // of each cell, row by row
    double *values;
    uint32_t *clusters; // of each row, numbered from 0; NULL if the documents are independent
    size_t cluster_count;
} Design;

typedef struct {
    const Design *design;
    WeightSpool *weights;
    size_t rank;
    Matrix inverse;      // of X'X; a column that those before it determine has zeros here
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

// A regression's standard errors, which assume neither equal variances nor, given clusters,
// independent documents.

// The degrees of freedom are NaN for a contrast whose error the data cannot tell.
typedef struct {
    Matrix variances; // a row for each contrast, and a column for each topic
    double *freedom;  // for each contrast
} RobustVariances;

// HC3 (MacKinnon and White 1985): each residual is divided by one minus its row's leverage.
RobustVariances hc3_variances(const Regression *fit);

// CR2, with Satterthwaite's degrees of freedom (Bell and McCaffrey 2002). With `is_cr1`, CR1
// with one degree fewer than there are clusters.
RobustVariances cluster_robust_variances(const Regression *fit, bool is_cr1);

void robust_variances_free(RobustVariances *uncertainty);

#endif
