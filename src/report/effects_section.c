#include "report/effects_section.h"

#include <gsl/gsl_cdf.h>
#include <math.h>

#include "analyse/effects/standard_errors.h"
#include "numeric/vector.h"
#include "plot/layout/scales.h"
#include "plot/layout/structure.h"
#include "report/json.h"

enum { MOST_GROUPS = 40, MOST_ESTIMATES = 30000 };
static const double TAIL = 0.025; // beyond each end of an interval

// An axis reaches at least this share, so that it does not magnify rounding errors.
static const double LEAST_SHARE = 1e-4;

// Leaves the documents of all but the `most` largest levels out of the study.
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

// Each has a row for each level, and a column for each topic. A margin is half of an interval, or
// NaN if there is none.
typedef struct {
    Matrix means, margins;
} LevelMeans;

static LevelMeans level_means(const Study *study, WeightSpool *weights) {
    Model model = model_new(study, false, NO_NAME);
    Regression fit = regress(&model.design, weights, &model.contrasts);
    Uncertainty uncertainty =
        study->cluster.codes ? clustered_uncertainty(&fit, false) : independent_uncertainty(&fit);
    LevelMeans levels = {matrix_copy(&fit.estimates), matrix_copy(&uncertainty.variances)};
    for (size_t l = 0; l < levels.margins.rows; l++) {
        double freedom = uncertainty.freedom[l], *row = matrix_row(&levels.margins, l),
               quantile = freedom > 0 ? gsl_cdf_tdist_Qinv(TAIL, freedom) : NAN;
        for (size_t k = 0; k < weights->K; k++)
            row[k] = quantile * sqrt(row[k]);
    }
    uncertainty_free(&uncertainty);
    regression_free(&fit);
    model_free(&model);
    return levels;
}

static void add_levels(Buffer *json, const Variable *by, const LevelMeans *levels) {
    size_t K = levels->means.columns;
    double *sizes = level_sizes(by), *positions = curve_positions(by);
    json_open(json, "levels", '[');
    for (uint32_t l = 0; l < by->texts.count; l++) {
        json_open(json, NULL, '{');
        json_text(json, "name", names_text(&by->texts, l), NAME_BYTES);
        json_count(json, "documents", (size_t)sizes[l]);
        if (positions || is_quantity(by))
            json_exact(json, "position", positions ? positions[l] : variable_position(by, l));
        json_reals(json, "means", matrix_row(&levels->means, l), K);
        json_reals(json, "margins", matrix_row(&levels->margins, l), K);
        json_close(json, '}');
    }
    json_close(json, ']');
    json_count(json, "curve", positions != NULL);
    json_count(json, "dots", by->texts.count <= MOST_CURVE_DOTS);
    free(positions);
    free(sizes);
}

// The highest share on an axis for topics `first` to `end` - 1. The page cuts intervals off at 1.
static double axis_top(const LevelMeans *levels, size_t first, size_t end) {
    EffectExtent extent = {.estimates.high = LEAST_SHARE};
    for (size_t l = 0; l < levels->means.rows; l++)
        for (size_t k = first; k < end; k++) {
            double mean = matrix_row(&levels->means, l)[k],
                   high = mean + matrix_row(&levels->margins, l)[k];
            effect_extent_add(&extent, mean, 0, high > 1 ? 1 : high);
        }
    return effect_range(extent, false).high;
}

// The reader chooses between one axis for all topics and an axis for each.
static void add_axes(Buffer *json, const LevelMeans *levels) {
    size_t K = levels->means.columns;
    json_real(json, "top", axis_top(levels, 0, K));
    json_open(json, "tops", '[');
    for (size_t k = 0; k < K; k++)
        json_real(json, NULL, axis_top(levels, k, k + 1));
    json_close(json, ']');
}

void add_effects(Buffer *json, Study *study, WeightSpool *weights) {
    size_t total = study->by.texts.count,
           most =
               smaller(is_quantity(&study->by) ? total : MOST_GROUPS, MOST_ESTIMATES / weights->K);
    if (total < 2)
        return;
    if (total > most)
        keep_largest(study, most);
    LevelMeans levels = level_means(study, weights);
    json_open(json, "effects", '{');
    json_text(json, "by", study->by.name, NAME_BYTES);
    if (study->cluster.codes)
        json_text(json, "cluster", study->cluster.name, NAME_BYTES);
    json_count(json, "total", total);
    add_levels(json, &study->by, &levels);
    add_axes(json, &levels);
    json_close(json, '}');
    matrix_free(&levels.means);
    matrix_free(&levels.margins);
}
