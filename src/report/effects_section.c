#include "report/effects_section.h"

#include "analyse/effects/effects.h"
#include "analyse/effects/refit_variance.h"
#include "format/weights.h"
#include "numeric/matrix.h"
#include "plot/layout/date_ticks.h"
#include "plot/layout/scales.h"
#include "plot/layout/structure.h"
#include "report/json.h"

enum { MOST_GROUPS = 40, MOST_ESTIMATES = 30000 };

// An axis reaches at least this share, so that it does not magnify rounding errors.
static const double LEAST_SHARE = 1e-4;

// Leaves the documents of all but the `most` largest levels out of the study.
static void keep_largest(ModelFrame *model_frame, size_t most) {
    Variable *by = &model_frame->by;
    double *sizes = level_sizes(by);
    uint32_t *order = order_by_falling(sizes, by->texts.count);
    for (size_t rank = most; rank < by->texts.count; rank++)
        sizes[order[rank]] = 0;
    for (size_t i = 0; i < by->documents; i++) {
        if (by->codes[i] == NO_NAME || sizes[by->codes[i]] > 0)
            continue;
        by->codes[i] = NO_NAME;
        model_frame->documents--;
        if (model_frame->cluster.codes)
            model_frame->cluster.codes[i] = NO_NAME;
    }
    variable_sort(by);
    if (model_frame->cluster.codes)
        variable_sort(&model_frame->cluster);
    free(order);
    free(sizes);
}

// The page knows how wide a panel is, and takes the ticks for the most letters that fit across it.
static void add_date_ticks(Buffer *json, Range years) {
    static const size_t LETTERS[] = {28, 40, 60, 90, 140};
    json_open(json, "dates", '[');
    for (size_t i = 0; i < COUNT_OF(LETTERS); i++) {
        DateTicks ticks = date_ticks(years, (double)LETTERS[i]);
        json_open(json, NULL, '{');
        json_count(json, "letters", LETTERS[i]);
        json_open(json, "ticks", '[');
        for (size_t t = 0; t < ticks.labels.count; t++) {
            json_open(json, NULL, '[');
            json_exact(json, NULL, ticks.positions[t]);
            json_text(json, NULL, names_text(&ticks.labels, t), NAME_BYTES);
            json_close(json, ']');
        }
        json_close(json, ']');
        json_close(json, '}');
        date_ticks_free(&ticks);
    }
    json_close(json, ']');
}

static void add_levels(Buffer *json, const Variable *by, const Effects *effects) {
    size_t K = effects->estimates.columns;
    Curve curve = curve_of_variable(by);
    const double *positions = curve.positions ? curve.positions : effects->positions;
    json_open(json, "levels", '[');
    for (size_t l = 0; l < effects->levels.count; l++) {
        json_open(json, NULL, '{');
        json_text(json, "name", names_text(&effects->levels, l), NAME_BYTES);
        json_count(json, "documents", effects->documents[l]);
        if (positions)
            json_exact(json, "position", positions[l]);
        json_reals(json, "means", matrix_row(&effects->estimates, l), K);
        json_reals(json, "margins", matrix_row(&effects->margins, l), K);
        json_close(json, '}');
    }
    json_close(json, ']');
    json_count(json, "curve", curve.positions != NULL);
    json_count(json, "dots", effects->levels.count <= MOST_CURVE_DOTS);
    json_count(json, "years", curve.ticks == TICKS_YEARS);
    if (curve.positions && curve.ticks == TICKS_DATES)
        add_date_ticks(json,
                       (Range){curve.positions[0], curve.positions[effects->levels.count - 1]});
    free(curve.positions);
}

// The highest share on an axis for topics `first` to `end` - 1. The page cuts intervals off at 1.
static double axis_top(const Effects *effects, size_t first, size_t end) {
    EffectExtent extent = {.estimates.high = LEAST_SHARE};
    for (size_t l = 0; l < effects->estimates.rows; l++)
        for (size_t k = first; k < end; k++) {
            double mean = matrix_row(&effects->estimates, l)[k],
                   high = mean + matrix_row(&effects->margins, l)[k];
            effect_extent_add(&extent, mean, 0, high > 1 ? 1 : high);
        }
    return effect_range(extent, false).high;
}

// The reader chooses between one axis for all topics and an axis for each.
static void add_axes(Buffer *json, const Effects *effects) {
    size_t K = effects->estimates.columns;
    json_real(json, "top", axis_top(effects, 0, K));
    json_open(json, "tops", '[');
    for (size_t k = 0; k < K; k++)
        json_real(json, NULL, axis_top(effects, k, k + 1));
    json_close(json, ']');
}

void add_effects(Buffer *json, ModelFrame *model_frame, WeightSpool *weights,
                 const char *refitted_run) {
    size_t total = model_frame->by.texts.count,
           most = smaller(is_quantity(&model_frame->by) ? total : MOST_GROUPS,
                          MOST_ESTIMATES / weights->K);
    if (total < 2)
        return;
    if (total > most)
        keep_largest(model_frame, most);
    Effects effects =
        effects_estimate(model_frame, weights, &(EffectOptions){.refitted_run = refitted_run});
    json_open(json, "effects", '{');
    json_text(json, "by", model_frame->by.name, NAME_BYTES);
    if (model_frame->cluster.codes)
        json_text(json, "cluster", model_frame->cluster.name, NAME_BYTES);
    if (refitted_run)
        json_count(json, "refits", count_refits(refitted_run));
    json_count(json, "total", total);
    add_levels(json, &model_frame->by, &effects);
    add_axes(json, &effects);
    json_close(json, '}');
    effects_free(&effects);
}
