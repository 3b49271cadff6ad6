#include "estimate/vertex/sketch.h"

#include <gsl/gsl_combination.h>
#include <gsl/gsl_errno.h>
#include <math.h>

#include "base/memory.h"
#include "numeric/gsl_errors.h"
#include "numeric/matrix.h"
#include "numeric/simplex.h"

// Two simplexes whose distances differ by less than this share are equal but for rounding.
static const double ROUNDING = 1e-9;

typedef struct {
    const Matrix *centres;
    size_t K, count;
    uint32_t *candidates;
    uint32_t *check_order; // all centres; those that lately ruled a simplex out come first
    uint32_t *best, *trial;
    double least; // the best simplex's greatest squared distance
    Corral corral;
} Search;

// Fills the candidates after the first K, each with the centre farthest from those before it.
static void add_most_apart(Search *search) {
    const Matrix *centres = search->centres;
    double *gaps = allocate(centres->rows, sizeof *gaps);
    vector_fill(gaps, HUGE_VAL, centres->rows);
    for (size_t i = 0; i < search->count; i++) {
        if (i >= search->K)
            search->candidates[i] = (uint32_t)vector_argmax(gaps, centres->rows);
        const double *taken = matrix_row(centres, search->candidates[i]);
        for (size_t c = 0; c < centres->rows; c++)
            gaps[c] =
                fmin(gaps[c], squared_distance(matrix_row(centres, c), taken, centres->columns));
    }
    free(gaps);
}

// Gives up at the first centre that makes the simplex no better than the best.
static double greatest_distance(Search *search, const Matrix *vertices) {
    double greatest = 0;
    for (size_t i = 0; i < search->centres->rows && greatest < search->least; i++) {
        uint32_t centre = search->check_order[i];
        search->corral.size = 0;
        double distance = project_on_hull(vertices, matrix_row(search->centres, centre), greatest,
                                          &search->corral);
        if (distance <= greatest)
            continue;
        greatest = distance;
        memmove(search->check_order + 1, search->check_order, i * sizeof centre);
        search->check_order[0] = centre;
    }
    return greatest;
}

// Whether the trial is better than the best, which it then becomes.
static bool accept_if_better(Search *search) {
    Matrix vertices = matrix_of_rows(search->centres, search->trial, search->K);
    double greatest = greatest_distance(search, &vertices);
    bool better = greatest < search->least * (1 - ROUNDING) && spans_a_simplex(&vertices);
    if (better) {
        search->least = greatest;
        memcpy(search->best, search->trial, search->K * sizeof *search->best);
    }
    matrix_free(&vertices);
    return better;
}

static void try_every_subset(Search *search) {
    catch_gsl_errors();
    gsl_combination *subset = gsl_combination_calloc(search->count, search->K);
    do {
        for (size_t k = 0; k < search->K; k++)
            search->trial[k] = search->candidates[subset->data[k]];
        accept_if_better(search);
    } while (gsl_combination_next(subset) == GSL_SUCCESS);
    gsl_combination_free(subset);
}

// The first K candidates are the best so far, and the rest wait to be swapped in.
static void try_swaps(Search *search) {
    uint32_t *candidates = search->candidates;
    for (bool improved = true; improved;) {
        improved = false;
        for (size_t in = search->K; in < search->count; in++)
            for (size_t out = 0; out < search->K; out++) {
                memcpy(search->trial, candidates, search->K * sizeof *candidates);
                search->trial[out] = candidates[in];
                if (!accept_if_better(search))
                    continue;
                candidates[in] = candidates[out];
                candidates[out] = search->trial[out];
                improved = true;
            }
    }
}

static double subsets_of(size_t count, size_t K) {
    double subsets = 1;
    for (size_t i = 0; i < K; i++)
        subsets = subsets * (double)(count - i) / (double)(i + 1);
    return subsets;
}

void search_sketch(const Matrix *centres, size_t candidates, size_t most_subsets,
                   uint32_t *chosen) {
    size_t K = centres->columns + 1, count = larger(K, smaller(candidates, centres->rows));
    Search search = {centres,
                     K,
                     count,
                     allocate(count, sizeof *chosen),
                     allocate(centres->rows, sizeof *chosen),
                     chosen,
                     allocate(K, sizeof *chosen),
                     HUGE_VAL,
                     corral_new(centres->columns)};
    for (uint32_t c = 0; c < centres->rows; c++)
        search.check_order[c] = c;
    for (size_t k = 0; k < K; k++)
        search.candidates[k] = search.trial[k] = chosen[k];
    add_most_apart(&search);
    accept_if_better(&search);
    (subsets_of(count, K) <= (double)most_subsets ? try_every_subset : try_swaps)(&search);
    corral_free(&search.corral);
    free(search.candidates);
    free(search.check_order);
    free(search.trial);
}
