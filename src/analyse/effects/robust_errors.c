#include "analyse/effects/robust_errors.h"

#include <math.h>

#include "analyse/effects/cluster_overlap.h"

// A contrast that has more than this share of its squared influence where the fit is exact gets no
// error.
static const double MOST_LOST = 0.25;

// A contrast's squared influence, summed where the residuals tell something and where they do not.
typedef struct {
    double usable, lost;
} SquaredInfluence;

static bool has_standard_error(SquaredInfluence sums) {
    return !(sums.lost > MOST_LOST * (sums.lost + sums.usable));
}

static RobustVariances robust_variances_new(const Regression *fit) {
    size_t contrasts = fit->estimates.rows;
    return (RobustVariances){matrix_new(contrasts, fit->estimates.columns),
                             allocate(contrasts, sizeof(double))};
}

void robust_variances_free(RobustVariances *uncertainty) {
    matrix_free(&uncertainty->variances);
    free(uncertainty->freedom);
}

RobustVariances hc3_variances(const Regression *fit) {
    size_t C = fit->estimates.rows, K = fit->estimates.columns;
    RobustVariances result = robust_variances_new(fit);
    SquaredInfluence *sums = allocate(C, sizeof *sums);
    double *influence = allocate(C, sizeof *influence), squared_residuals[MOST_TOPICS];
    for (size_t row = 0; row < fit->design->rows; row++) {
        double residual_share = 1 - regression_influence(fit, row, influence);
        bool is_usable = residual_share > LEAST_RESIDUAL_SHARE;
        regression_residuals(fit, row, squared_residuals);
        for (size_t k = 0; k < K; k++)
            squared_residuals[k] *= squared_residuals[k];
        for (size_t c = 0; c < C; c++) {
            double square = influence[c] * influence[c];
            *(is_usable ? &sums[c].usable : &sums[c].lost) += square;
            if (square > 0 && is_usable)
                vector_add_scaled(matrix_row(&result.variances, c),
                                  square / (residual_share * residual_share), squared_residuals, K);
        }
    }
    for (size_t c = 0; c < C; c++)
        result.freedom[c] =
            has_standard_error(sums[c]) ? (double)(fit->design->rows - fit->rank) : NAN;
    free(sums);
    free(influence);
    return result;
}

// With clusters, a contrast's variance is the sum over clusters of (a'e)², where e are the
// cluster's residuals and a its documents' influence. Residuals are smaller than errors, the more
// so in a large cluster. CR2 makes up for that by multiplying a by (I - H)^(-1/2), with H the
// cluster's block of the hat matrix.
//
// The degrees of freedom are those of the chi-squared that has this sum's mean and variance when
// the errors are independent and normal: tr(Q)² / tr(Q²), where Q is the covariance of the
// clusters' a'e. With t = X'a and B = (X'X)⁻, Q is -t_g' B t_h off its diagonal, and
// cluster_overlap.h adds up the squares of those entries, so Q is never formed.

typedef struct {
    SquaredInfluence squared;
    double diagonal;          // the sum of Q's squared diagonal, less that of (t' B t)²
    double usable, explained; // of the cluster at hand: its entry of that diagonal, and t' B t
} ContrastSums;

typedef struct {
    const Regression *fit;
    bool is_cr1;
    ContrastSums *sums;
    double *influence; // of the direction at hand, on each contrast
    Matrix scores;     // of the cluster at hand: a'e, for each contrast and topic
    uint32_t *touched; // the contrasts that it has any influence on
    size_t touched_count;
    Matrix *variances;
    ClusterOverlap overlap;
} ClusterSums;

static void add_direction(ClusterSums *all, const Block *block, size_t i) {
    size_t C = all->scores.rows, K = all->scores.columns;
    double leverage = block->leverages[i], factor = cr2_factor(leverage);
    if (all->is_cr1 && factor > 0)
        factor = 1;
    vector_fill(all->influence, 0, C);
    for (size_t a = 0; a < block->width; a++)
        vector_add_scaled(all->influence, matrix_row(&block->loadings, i)[a],
                          matrix_row(&all->fit->influence, block->columns[a]), C);
    for (uint32_t c = 0; c < C; c++) {
        double square = all->influence[c] * all->influence[c];
        ContrastSums *sums = &all->sums[c];
        if (square == 0)
            continue;
        if (factor == 0) {
            sums->squared.lost += square;
            continue;
        }
        if (sums->usable == 0)
            all->touched[all->touched_count++] = c;
        sums->usable += square;
        sums->explained += square * factor * factor * leverage;
        vector_add_scaled(matrix_row(&all->scores, c), all->influence[c] * factor,
                          matrix_row(&block->residuals, i), K);
    }
}

static void end_cluster(ClusterSums *all) {
    for (; all->touched_count; all->touched_count--) {
        uint32_t c = all->touched[all->touched_count - 1];
        double *scores = matrix_row(&all->scores, c), *variances = matrix_row(all->variances, c);
        for (size_t k = 0; k < all->scores.columns; k++) {
            variances[k] += scores[k] * scores[k];
            scores[k] = 0;
        }
        ContrastSums *sums = &all->sums[c];
        sums->squared.usable += sums->usable;
        sums->diagonal += sums->usable * sums->usable - sums->explained * sums->explained;
        sums->usable = sums->explained = 0;
    }
}

static void add_block(const Block *block, void *context) {
    ClusterSums *all = context;
    for (size_t i = 0; i < block->loadings.rows; i++)
        add_direction(all, block, i);
    if (!all->is_cr1)
        cluster_overlap_add(&all->overlap, block);
    if (block->ends_cluster)
        end_cluster(all);
}

RobustVariances cluster_robust_variances(const Regression *fit, bool is_cr1) {
    size_t C = fit->estimates.rows, K = fit->estimates.columns;
    RobustVariances result = robust_variances_new(fit);
    ClusterSums all = {fit,
                       is_cr1,
                       allocate(C, sizeof(ContrastSums)),
                       allocate(C, sizeof(double)),
                       matrix_new(C, K),
                       allocate(C, sizeof(uint32_t)),
                       .variances = &result.variances};
    visit_blocks(fit, add_block, &all);
    double G = (double)fit->design->cluster_count, n = (double)fit->design->rows,
           *squares = is_cr1 ? NULL : cluster_overlap_squares(&all.overlap, fit);
    for (size_t c = 0; c < C; c++) {
        const ContrastSums *sums = &all.sums[c];
        double trace = sums->squared.usable;
        result.freedom[c] = !has_standard_error(sums->squared) ? NAN
                            : is_cr1                           ? G - 1
                                     : fmax(1, trace * trace / (sums->diagonal + squares[c]));
    }
    if (is_cr1)
        vector_scale(result.variances.values, G / (G - 1) * (n - 1) / (n - (double)fit->rank),
                     C * K);
    cluster_overlap_free(&all.overlap);
    matrix_free(&all.scores);
    void *const arrays[] = {all.sums, all.influence, all.touched, squares};
    for (size_t i = 0; i < COUNT_OF(arrays); i++)
        free(arrays[i]);
    return result;
}
