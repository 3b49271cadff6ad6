#include "analyse/effects/effects.h"
#include "analyse/effects/refit_variance.h"
#include "base/error.h"
#include "base/options.h"
#include "base/path.h"
#include "format/run_folder.h"
#include "format/topics.h"

static void check_usage(const EffectOptions *effect) {
    if (!effect->by)
        fail_usage("--by is needed, to name the column of groups or of time");
    check_metadata_options(effect->meta_options, true);
    if (effect->trend && (effect->versus || effect->step))
        fail_usage("--trend fits one slope, so it goes with neither --versus nor --step");
    if (effect->uses_cr1 && !effect->cluster)
        fail_usage("--cr1 goes with --cluster");
}

// The input, if it is a run whose refits are to widen the intervals; otherwise NULL.
static const char *run_with_refits(const Invocation *call, bool is_refused) {
    const char *input = call->inputs.items[0];
    size_t refits = is_folder(input) ? count_refits(input) : 0;
    if (!refits)
        warn_if_given(call, "--no-refits", "without a run folder that has refits");
    if (refits == 1 && !is_refused)
        warning("%s has one refit, which cannot show how fits vary", input);
    return refits > 1 && !is_refused ? input : NULL;
}

int main(int argc, char **argv) {
    MetadataOptions meta_options = {0};
    EffectOptions effect = {.meta_options = &meta_options, .confidence = USUAL_CONFIDENCE};
    bool without_refits = false;
    const Option options[] = {
        {"meta", 0, "FILE", "a table with a row for each document", .text = &effect.meta,
         .fallback = "the run's " RUN_METADATA},
        {.group = metadata_option_table(&meta_options)},
        {"by", 0, "COLUMN", "its column of groups, numbers or dates", .text = &effect.by},
        {"versus", 0, "LEVEL", "test each other level's difference from this one",
         .text = &effect.versus},
        {"trend", .help = "test the slope, for each unit of a number or each year of a date",
         .flag = &effect.trend},
        {"step", 0, "WIDTH", "gather numbers into ranges this wide, or dates by day, month or year",
         .text = &effect.step, .fallback = "only where the values are many"},
        {"adjust", 0, "COLUMN", "hold this column equal; factor(COLUMN) takes numbers as groups",
         .list = &effect.adjust},
        {"cluster", 0, "COLUMN", "documents that share this value, as a subject, are dependent",
         .text = &effect.cluster},
        {"cr1", .help = "with --cluster: the errors of Stata and statsmodels, for many clusters",
         .flag = &effect.uses_cr1},
        {"confidence", 0, "C", "of the intervals", .real = &effect.confidence, .least = 0.5,
         .most = 0.9999},
        {"no-refits", .help = "leave out the variance between the run's refits",
         .flag = &without_refits},
        {0}};
    const Tool tool = {"tts-effect",
                       "--by COLUMN [RUN or WEIGHTS]",
                       "Estimate each topic's share by group or over time, with intervals.",
                       "tts-effect run --meta samples.csv --by diagnosis --versus healthy",
                       .options = options,
                       .most_operands = 1};
    Invocation call = parse_command_line(&tool, argc, argv);
    check_usage(&effect);
    require_distinct_input(&call, "--meta", effect.meta);
    const char *input = call.inputs.items[0];
    require_readable(input);
    if (!effect.meta && !is_folder(input))
        fail_usage("--meta is needed, to name a table with a row for each document");
    char *weights = file_or_in_run(input, RUN_WEIGHTS),
         *meta =
             effect.meta ? file_or_in_run(effect.meta, RUN_METADATA) : file_in(input, RUN_METADATA);
    if (!meta)
        fail_usage("%s has no " RUN_METADATA
                   "; name a table with a row for each document with --meta",
                   input);
    char *own_table = file_in(input, RUN_METADATA);
    effect.meta = meta;
    meta_options.own_table = own_table;
    effect.refitted_run = run_with_refits(&call, without_refits);
    Output *output = output_open(call.output, OUTPUT_REPORT, call.plain);

    Names topics = topic_names_of_run(input);
    Effects effects = effects_find(weights, &topics, &effect);
    effects_write(&effects, output);
    output_close(output);

    effects_free(&effects);
    names_free(&topics);
    metadata_options_free(&meta_options);
    free(effect.adjust.items);
    free(weights);
    free(meta);
    free(own_table);
    invocation_free(&call);
    return 0;
}
