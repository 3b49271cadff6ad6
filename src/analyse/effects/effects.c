#include "analyse/effects/effects.h"

#include <gsl/gsl_cdf.h>
#include <math.h>

#include "analyse/effects/refit_variance.h"
#include "analyse/effects/robust_errors.h"
#include "base/error.h"
#include "base/escape.h"
#include "base/number.h"
#include "numeric/gsl_errors.h"
#include "numeric/matrix.h"
#include "table/table_writer.h"

// With fewer documents than FEW, or fewer degrees of freedom than FEW_DEGREES, the user is told.
enum { FEW = 10, FEW_DEGREES = 4, LEVELS_SHOWN = 12 };
enum { DIGITS = 7 };

// A topic that does not vary has a difference and an error of nothing but rounding.
static const double ROUNDING = 1e-12;

static uint32_t find_reference(const Variable *by, const char *level) {
    Buffer room = {0};
    Field wanted = normal_name((Field){(char *)level, strlen(level)}, &room);
    uint32_t found = names_find(&by->texts, wanted.text, wanted.length);
    double number = NAN;
    Date date;
    bool is_number =
        by->type.scale == SCALE_NUMBERS && parse_real(wanted.text, wanted.length, &number);
    if (by->type.scale == SCALE_DATES && read_date_as(by->type.notation, wanted.text, &date) &&
        date.period.end - date.period.start <= 1) {
        is_number = true;
        number = date.period.start;
    }
    room.size = 0;
    for (uint32_t l = 0; l < by->texts.count; l++) {
        if (found == NO_NAME && is_number && by->type.values[l] == number)
            found = l;
        if (l < LEVELS_SHOWN)
            buffer_format(&room, "%s'%.60s'", l ? ", " : "", names_text(&by->texts, l));
    }
    if (found == NO_NAME)
        fail("'%.60s' has no level '%.60s', only %s%s", by->name, level, room.bytes,
             by->texts.count > LEVELS_SHOWN ? " and more" : "");
    buffer_free(&room);
    return found;
}

static void list_levels(Effects *effects, const ModelFrame *frame, bool is_trend,
                        uint32_t reference) {
    const Variable *by = &frame->by;
    effects->documents = allocate(by->texts.count, sizeof *effects->documents);
    if (is_trend) {
        names_add(&effects->levels, by->name, strlen(by->name));
        effects->documents[0] = frame->documents;
        return;
    }
    effects->positions = is_quantity(by) ? allocate(by->texts.count, sizeof(double)) : NULL;
    for (uint32_t l = 0; l < by->texts.count; l++) {
        if (l != reference && effects->positions)
            effects->positions[effects->levels.count] = variable_position(by, l);
        if (l != reference)
            names_add_from(&effects->levels, &by->texts, l);
    }
    for (size_t i = 0; i < by->documents; i++)
        if (by->codes[i] != NO_NAME && by->codes[i] != reference)
            effects->documents[by->codes[i] - (by->codes[i] > reference)]++;
}

// One document, or one cluster, cannot show how its level varies.
static void drop_intervals_of_single_units(const ModelFrame *frame, uint32_t reference,
                                           double *freedom) {
    size_t levels = frame->by.texts.count;
    uint32_t *firsts = allocate(levels, sizeof *firsts); // each level's first unit, from 1
    bool *has_two = allocate(levels, sizeof *has_two);
    for (uint32_t i = 0; i < frame->by.documents; i++) {
        uint32_t level = frame->by.codes[i];
        if (level == NO_NAME)
            continue;
        uint32_t unit = (frame->cluster.codes ? frame->cluster.codes[i] : i) + 1;
        firsts[level] = firsts[level] ? firsts[level] : unit;
        has_two[level] |= firsts[level] != unit;
    }
    for (size_t l = 0; l < levels; l++)
        if (l != reference && (!has_two[l] || (reference != NO_NAME && !has_two[reference])))
            freedom[l - (l > reference)] = NAN;
    free(firsts);
    free(has_two);
}

static Matrix interval_margins(const RobustVariances *uncertainty, double confidence) {
    Matrix margins = matrix_copy(&uncertainty->variances);
    catch_gsl_errors();
    for (size_t l = 0; l < margins.rows; l++) {
        double *row = matrix_row(&margins, l), freedom = uncertainty->freedom[l],
               quantile = freedom > 0 ? gsl_cdf_tdist_Qinv((1 - confidence) / 2, freedom) : NAN;
        for (size_t k = 0; k < margins.columns; k++)
            row[k] = quantile * sqrt(row[k]);
    }
    return margins;
}

Effects effects_estimate(const ModelFrame *frame, WeightSpool *weights,
                         const EffectOptions *options) {
    const Variable *by = &frame->by;
    Effects effects = {.has_tests = options->trend || options->versus};
    uint32_t reference = options->versus ? find_reference(by, options->versus) : NO_NAME;
    if (effects.has_tests && by->texts.count < 2)
        fail("'%.60s' is '%.60s' in every document, so there is nothing to compare", by->name,
             names_text(&by->texts, 0));
    LinearModel model = linear_model_new(frame, options->trend, reference);
    Regression fit = regress(&model.design, weights, &model.contrasts);
    if (!fit.is_estimable)
        fail("the effect of '%.60s' cannot be told from that of the columns of --adjust, which "
             "determine it; adjust for less, or give a column of subjects to --cluster",
             by->name);
    RobustVariances uncertainty = frame->cluster.codes
                                      ? cluster_robust_variances(&fit, options->uses_cr1)
                                      : hc3_variances(&fit);
    if (options->refitted_run)
        add_refit_variances(options->refitted_run, &fit, &uncertainty.variances);
    if (!options->trend)
        drop_intervals_of_single_units(frame, reference, uncertainty.freedom);
    list_levels(&effects, frame, options->trend, reference);
    effects.estimates = matrix_copy(&fit.estimates);
    effects.margins = interval_margins(&uncertainty, options->confidence > 0 ? options->confidence
                                                                             : USUAL_CONFIDENCE);
    effects.variances = matrix_copy(&uncertainty.variances);
    effects.degrees_of_freedom = allocate(effects.levels.count, sizeof(double));
    vector_copy(effects.degrees_of_freedom, uncertainty.freedom, effects.levels.count);
    effects.unit = model.unit;
    robust_variances_free(&uncertainty);
    regression_free(&fit);
    linear_model_free(&model);
    return effects;
}

void effects_free(Effects *effects) {
    names_free(&effects->topics);
    names_free(&effects->levels);
    free(effects->documents);
    free(effects->positions);
    free(effects->degrees_of_freedom);
    matrix_free(&effects->estimates);
    matrix_free(&effects->variances);
    matrix_free(&effects->margins);
}

static void warn_of_poor_intervals(const Effects *effects, bool has_clusters) {
    const double *freedom = effects->degrees_of_freedom;
    const char *units = has_clusters ? "clusters" : "documents";
    size_t count = effects->levels.count, missing = 0, rough = 0, first_missing = 0,
           first_rough = 0;
    for (size_t l = count; l-- > 0;)
        if (isnan(freedom[l])) {
            missing++;
            first_missing = l;
        } else if (has_clusters ? freedom[l] < FEW_DEGREES : effects->documents[l] < FEW) {
            rough++;
            first_rough = l;
        }
    if (missing)
        warning("no interval for %zu of %zu level%s, such as '%.60s': the estimate rests on single "
                "%s",
                missing, count, plural(count), names_text(&effects->levels, first_missing), units);
    if (rough)
        note("the intervals are rough for %zu of %zu level%s, such as '%.60s', with so few %s",
             rough, count, plural(count), names_text(&effects->levels, first_rough), units);
}

Effects effects_find(const char *path, const Names *topics, const EffectOptions *options) {
    WeightSpool weights = weight_spool_read(path, topics);
    ModelFrame frame = model_frame_read(&weights, options);
    Effects effects = effects_estimate(&frame, &weights, options);
    effects.topics = names_copy(&weights.topics);
    if (options->cluster)
        note("%zu cluster%s of '%.60s'", frame.cluster.texts.count,
             plural(frame.cluster.texts.count), frame.cluster.name);
    if (options->refitted_run)
        note("the intervals include the variance between %zu refits; --no-refits leaves it out",
             count_refits(options->refitted_run));
    warn_of_poor_intervals(&effects, options->cluster);
    model_frame_free(&frame);
    weight_spool_free(&weights);
    return effects;
}

typedef struct {
    double estimate, low, high, p, q;
} EffectRow;

// Has the p of a two-sided t test, and no q yet.
static EffectRow effect_row(const Effects *effects, size_t level, size_t topic) {
    double estimate = matrix_row(&effects->estimates, level)[topic],
           variance = matrix_row(&effects->variances, level)[topic],
           margin = matrix_row(&effects->margins, level)[topic],
           freedom = effects->degrees_of_freedom[level], unit = effects->unit, p = NAN;
    if (fabs(estimate) < ROUNDING)
        estimate = 0;
    if (variance < ROUNDING * ROUNDING && freedom > 0)
        variance = margin = 0;
    double t = fabs(estimate) / sqrt(variance);
    if (freedom > 0 && !isnan(t))
        p = isinf(t) ? 0 : 2 * gsl_cdf_tdist_Q(t, freedom);
    return (EffectRow){estimate * unit, (estimate - margin) * unit, (estimate + margin) * unit, p,
                       NAN};
}

// Benjamini and Hochberg's q, over all the tests of the table.
static void add_false_discovery_rates(EffectRow *rows, size_t count) {
    double *p = allocate(count, sizeof *p), least = 1;
    size_t tests = 0;
    for (size_t i = 0; i < count; i++) {
        tests += rows[i].p >= 0;
        p[i] = isnan(rows[i].p) ? -1 : rows[i].p;
    }
    uint32_t *order = order_by_falling(p, count);
    for (size_t i = 0; i < tests; i++) {
        least = fmin(least, p[order[i]] * (double)tests / (double)(tests - i));
        rows[order[i]].q = least;
    }
    free(order);
    free(p);
}

static void put_row(Output *output, const Effects *effects, size_t level, size_t topic,
                    const EffectRow *row) {
    const char *name = names_text(&effects->levels, level);
    table_put_name(output, names_text(&effects->topics, topic));
    // A negative number must not be escaped as a spreadsheet's formula.
    if (effects->positions && starts_formula(name))
        buffer_format(output_buffer(output), "%s\t", name);
    else
        table_put_visible(output, name);
    table_put_count(output, effects->documents[level]);
    table_put_reals(output, (double[]){row->estimate, row->low, row->high}, 3, DIGITS);
    if (effects->has_tests)
        table_put_reals(output, (double[]){row->p, row->q}, 2, DIGITS);
    table_end_row(output);
}

void effects_write(const Effects *effects, Output *output) {
    size_t levels = effects->levels.count, count = levels * effects->estimates.columns;
    EffectRow *rows = allocate(count, sizeof *rows);
    for (size_t i = 0; i < count; i++)
        rows[i] = effect_row(effects, i % levels, i / levels);
    add_false_discovery_rates(rows, count);
    table_put_header(output,
                     effects->has_tests ? "topic\tlevel\tdocuments\testimate\tlow\thigh\tp\tq"
                                        : "topic\tlevel\tdocuments\testimate\tlow\thigh",
                     "", 0);
    for (size_t i = 0; i < count; i++)
        put_row(output, effects, i % levels, i / levels, &rows[i]);
    free(rows);
}
