#include "report/effects_section.h"

#include <gsl/gsl_cdf.h>
#include <math.h>

#include "analyse/effects/standard_errors.h"
#include "numeric/vector.h"
#include "report/json.h"

enum { MOST_GROUPS = 40, MOST_ESTIMATES = 30000 };
static const double TAIL = 0.025;

static double *level_sizes(const Variable *by) {
    double *sizes = allocate(by->texts.count, sizeof *sizes);
    for (size_t i = 0; i < by->documents; i++)
        if (by->codes[i] != NO_NAME)
            sizes[by->codes[i]]++;
    return sizes;
}

static void keep_largest(Study *study, size_t most) {
    Variable *by = &study->by;
    double *sizes = level_sizes(by);
    uint32_t *order = order_by_falling(sizes, by->texts.count);
    for (size_t rank = most; rank < by->texts.count; rank++)
        sizes[order[rank]] = 0;
    for (size_t i = 0; i < by->documents; i++) {
        if (by->codes[i] == NO_NAME || sizes[by->codes[i]] > 0)
            continue;
        by->codes[i] = NO_NAME;
        study->documents--;
        if (study->cluster.codes)
            study->cluster.codes[i] = NO_NAME;
    }
    variable_sort(by);
    if (study->cluster.codes)
        variable_sort(&study->cluster);
    free(order);
    free(sizes);
}

static void add_levels(Buffer *json, const Variable *by, const Regression *fit,
                       const Uncertainty *uncertainty) {
    size_t K = fit->estimates.columns;
    double *sizes = level_sizes(by), margins[MOST_TOPICS];
    json_open(json, "levels", '[');
    for (uint32_t l = 0; l < by->texts.count; l++) {
        double freedom = uncertainty->freedom[l],
               quantile = freedom > 0 ? gsl_cdf_tdist_Qinv(TAIL, freedom) : NAN;
        for (size_t k = 0; k < K; k++)
            margins[k] = quantile * sqrt(matrix_row(&uncertainty->variances, l)[k]);
        json_open(json, NULL, '{');
        json_text(json, "name", names_text(&by->texts, l), NAME_BYTES);
        json_count(json, "documents", (size_t)sizes[l]);
        if (is_quantity(by))
            json_exact(json, "position", variable_position(by, l));
        json_reals(json, "means", matrix_row(&fit->estimates, l), K);
        json_reals(json, "margins", margins, K);
        json_close(json, '}');
    }
    json_close(json, ']');
    free(sizes);
}

void add_effects(Buffer *json, Study *study, WeightSpool *weights) {
    size_t total = study->by.texts.count,
           most =
               smaller(is_quantity(&study->by) ? total : MOST_GROUPS, MOST_ESTIMATES / weights->K);
    if (total < 2)
        return;
    if (total > most)
        keep_largest(study, most);
    Model model = model_new(study, false, NO_NAME);
    Regression fit = regress(&model.design, weights, &model.contrasts);
    Uncertainty uncertainty =
        study->cluster.codes ? clustered_uncertainty(&fit, false) : independent_uncertainty(&fit);
    json_open(json, "effects", '{');
    json_text(json, "by", study->by.name, NAME_BYTES);
    if (study->cluster.codes)
        json_text(json, "cluster", study->cluster.name, NAME_BYTES);
    json_count(json, "total", total);
    add_levels(json, &study->by, &fit, &uncertainty);
    json_close(json, '}');
    uncertainty_free(&uncertainty);
    regression_free(&fit);
    model_free(&model);
}
