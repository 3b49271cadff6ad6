#include "analyse/effects/effects.h"

#include <gsl/gsl_cdf.h>
#include <math.h>

#include "analyse/effects/standard_errors.h"
#include "base/error.h"
#include "base/number.h"
#include "numeric/gsl_errors.h"
#include "numeric/vector.h"
#include "table/table_writer.h"

// With fewer documents than FEW, or fewer degrees of freedom than FEW_DEGREES, the user is told.
enum { FEW = 10, FEW_DEGREES = 4, LEVELS_SHOWN = 12 };
static const double USUAL_CONFIDENCE = 0.95, ROUNDING = 1e-12;

static uint32_t find_reference(const Variable *by, const char *level) {
    Buffer room = {0};
    Field wanted = normal_name((Field){(char *)level, strlen(level)}, &room);
    uint32_t found = names_find(&by->texts, wanted.text, wanted.length);
    double number;
    bool is_number = by->scale == SCALE_NUMBERS && parse_real(wanted.text, wanted.length, &number);
    room.size = 0;
    for (uint32_t l = 0; l < by->texts.count; l++) {
        if (found == NO_NAME && is_number && by->values[l] == number)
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

static void list_levels(Effects *effects, const Study *study, bool is_trend, uint32_t reference) {
    const Variable *by = &study->by;
    effects->documents = allocate(by->texts.count, sizeof *effects->documents);
    if (is_trend) {
        names_add(&effects->levels, by->name, strlen(by->name));
        effects->documents[0] = study->documents;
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
static void forget_lone_levels(const Study *study, uint32_t reference, double *freedom) {
    size_t levels = study->by.texts.count;
    uint32_t *firsts = allocate(levels, sizeof *firsts); // each level's first unit, from 1
    bool *has_two = allocate(levels, sizeof *has_two);
    for (uint32_t i = 0; i < study->by.documents; i++) {
        uint32_t level = study->by.codes[i];
        if (level == NO_NAME)
            continue;
        uint32_t unit = (study->cluster.codes ? study->cluster.codes[i] : i) + 1;
        firsts[level] = firsts[level] ? firsts[level] : unit;
        has_two[level] |= firsts[level] != unit;
    }
    for (size_t l = 0; l < levels; l++)
        if (l != reference && (!has_two[l] || (reference != NO_NAME && !has_two[reference])))
            freedom[l - (l > reference)] = NAN;
    free(firsts);
    free(has_two);
}

static void doubt_intervals(const Effects *effects, const double *freedom, bool has_clusters) {
    size_t count = effects->levels.count, lost = 0, weak = 0, a_lost = 0, a_weak = 0;
    for (size_t l = count; l-- > 0;)
        if (isnan(freedom[l])) {
            lost++;
            a_lost = l;
        } else if (has_clusters ? freedom[l] < FEW_DEGREES : effects->documents[l] < FEW) {
            weak++;
            a_weak = l;
        }
    if (lost)
        warning("no interval for %zu of %zu level%s, such as '%.60s': the estimate rests on single "
                "%s",
                lost, count, plural(count), names_text(&effects->levels, a_lost),
                has_clusters ? "clusters" : "documents");
    if (weak)
        note("the intervals are rough for %zu of %zu level%s, such as '%.60s', with so few %s",
             weak, count, plural(count), names_text(&effects->levels, a_weak),
             has_clusters ? "clusters" : "documents");
}

// A topic that does not vary has an error of nothing but rounding.
static Effect test(double estimate, double variance, double freedom, double quantile, double unit) {
    double error = variance < ROUNDING * ROUNDING ? 0 : sqrt(variance);
    estimate = fabs(estimate) < ROUNDING ? 0 : estimate;
    double t = fabs(estimate) / error, p = isinf(t) ? 0 : NAN;
    if (isfinite(t) && freedom > 0)
        p = 2 * gsl_cdf_tdist_Q(t, freedom);
    return (Effect){estimate * unit, (estimate - quantile * error) * unit,
                    (estimate + quantile * error) * unit, freedom > 0 ? p : NAN, NAN};
}

// Benjamini and Hochberg's q, over all the tests of the table.
static void add_false_discovery_rates(Effect *effects, size_t count) {
    double *p = allocate(count, sizeof *p), least = 1;
    size_t tests = 0;
    for (size_t i = 0; i < count; i++) {
        tests += effects[i].p >= 0;
        p[i] = isnan(effects[i].p) ? -1 : effects[i].p;
    }
    uint32_t *order = order_by_falling(p, count);
    for (size_t i = 0; i < tests; i++)
        effects[order[i]].q = least =
            fmin(least, p[order[i]] * (double)tests / (double)(tests - i));
    free(order);
    free(p);
}

static void add_intervals(Effects *effects, const Regression *fit, const Uncertainty *uncertainty,
                          double confidence, double unit) {
    size_t count = effects->levels.count;
    effects->effects = allocate(count, effects->K * sizeof(Effect));
    catch_gsl_errors();
    for (size_t l = 0; l < count; l++) {
        double freedom = uncertainty->freedom[l],
               quantile = freedom > 0 ? gsl_cdf_tdist_Qinv((1 - confidence) / 2, freedom) : NAN;
        for (size_t k = 0; k < effects->K; k++)
            effects->effects[k * count + l] =
                test(matrix_row(&fit->estimates, l)[k], matrix_row(&uncertainty->variances, l)[k],
                     freedom, quantile, unit);
    }
    add_false_discovery_rates(effects->effects, count * effects->K);
}

Effects effects_find(const char *path, const EffectQuestion *question) {
    WeightSpool weights = weight_spool_read(path);
    Study study = study_read(&weights, question);
    Effects effects = {weights.K, .has_tests = question->trend || question->versus};
    uint32_t reference = question->versus ? find_reference(&study.by, question->versus) : NO_NAME;
    if (effects.has_tests && study.by.texts.count < 2)
        fail("'%.60s' is '%.60s' in every document, so there is nothing to compare", study.by.name,
             names_text(&study.by.texts, 0));
    Model model = model_new(&study, question->trend, reference);
    Regression fit = regress(&model.design, &weights, &model.contrasts);
    if (!fit.is_determined)
        fail("the effect of '%.60s' cannot be told from that of the columns of --adjust, which "
             "determine it; adjust for less, or give a column of subjects to --cluster",
             study.by.name);
    Uncertainty uncertainty = question->cluster
                                  ? clustered_uncertainty(&fit, question->plain_clusters)
                                  : independent_uncertainty(&fit);
    if (!question->trend)
        forget_lone_levels(&study, reference, uncertainty.freedom);
    if (question->cluster)
        note("%zu cluster%s of '%.60s'", study.cluster.texts.count,
             plural(study.cluster.texts.count), study.cluster.name);
    list_levels(&effects, &study, question->trend, reference);
    doubt_intervals(&effects, uncertainty.freedom, question->cluster);
    add_intervals(&effects, &fit, &uncertainty,
                  question->confidence > 0 ? question->confidence : USUAL_CONFIDENCE, model.unit);
    uncertainty_free(&uncertainty);
    regression_free(&fit);
    model_free(&model);
    study_free(&study);
    weight_spool_free(&weights);
    return effects;
}

void effects_free(Effects *effects) {
    names_free(&effects->levels);
    free(effects->documents);
    free(effects->positions);
    free(effects->effects);
}

enum { DIGITS = 7 };

void effects_write(const Effects *effects, Output *output) {
    table_put_header(output,
                     effects->has_tests ? "topic\tlevel\tdocuments\testimate\tlow\thigh\tp\tq"
                                        : "topic\tlevel\tdocuments\testimate\tlow\thigh",
                     "", 0);
    const Effect *effect = effects->effects;
    for (size_t k = 0; k < effects->K; k++)
        for (size_t l = 0; l < effects->levels.count; l++, effect++) {
            const char *level = names_text(&effects->levels, l);
            const double figures[] = {effect->estimate, effect->low, effect->high, effect->p,
                                      effect->q};
            buffer_format(output_buffer(output), "topic%zu\t", k + 1);
            if (effects->positions) // A negative number is no formula.
                buffer_format(output_buffer(output), "%s\t", level);
            else
                table_put_visible(output, level);
            table_put_count(output, effects->documents[l]);
            table_put_reals(output, figures, effects->has_tests ? 5 : 3, DIGITS);
            table_end_row(output);
        }
}
