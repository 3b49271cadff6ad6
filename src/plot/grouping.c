#include "plot/grouping.h"

#include <math.h>

#include "base/error.h"
#include "base/path.h"
#include "format/run_folder.h"
#include "table/metadata.h"

bool grouping_settle(Grouping *grouping, const char *input) {
    EffectOptions *effect_options = &grouping->effect_options;
    if (effect_options->meta && grouping->labels && !effect_options->by)
        effect_options->meta = NULL;
    if (effect_options->by && !effect_options->meta && !grouping->labels) {
        effect_options->meta = grouping->own_meta =
            is_folder(input) ? file_in(input, RUN_METADATA) : NULL;
        if (!effect_options->meta)
            fail_usage("--by goes with --labels or --meta, or with a run that has a " RUN_METADATA);
    }
    if ((effect_options->cluster || effect_options->step) &&
        !(effect_options->meta && effect_options->by))
        fail_usage("%s goes with --meta and --by", effect_options->step ? "--step" : "--cluster");
    return effect_options->meta || grouping->labels;
}

void grouping_free(Grouping *grouping) {
    free(grouping->own_meta);
}

enum { LEAST_YEAR = 1000 };

// Small whole numbers among labels name classes, which have no order to draw a curve along.
static bool are_class_numbers(const Variable *by) {
    for (size_t i = 0; by->scale == SCALE_NUMBERS && i < by->texts.count; i++)
        if (by->values[i] != floor(by->values[i]) || by->values[i] >= LEAST_YEAR)
            return false;
    return by->scale == SCALE_NUMBERS;
}

static ModelFrame study_of_labels(const char *path, const char *column,
                                  const WeightSpool *weights) {
    Labels labels = labels_for(path, column, &weights->documents);
    ModelFrame model_frame = {
        .by = {.name = copy_text(column ? column : "label"), .documents = labels.count}};
    Variable *by = &model_frame.by;
    by->texts = labels.labels;
    labels.labels = (Names){0};
    by->values = allocate(by->texts.count, sizeof *by->values);
    by->scale = read_quantities(&by->texts, '\t', by->values);
    by->codes = allocate(labels.count, sizeof *by->codes);
    for (size_t i = 0; i < labels.count; i++) {
        const LabelEntry *entry = weights->is_missing[i] ? NULL : labels_at(&labels, i);
        by->codes[i] = entry ? entry->label : NO_NAME;
        model_frame.documents += entry != NULL;
        if (entry && isnan(by->values[entry->label]))
            by->scale = SCALE_NONE; // among labels, "unknown" is a group like any other
    }
    if (!model_frame.documents)
        fail("%s names none of the documents that have weights", path);
    if (are_class_numbers(by))
        by->scale = SCALE_NONE;
    variable_sort(by);
    variable_gather(by, NULL);
    labels_free(&labels);
    return model_frame;
}

ModelFrame group_documents(const Grouping *grouping, const WeightSpool *weights) {
    const EffectOptions *effect_options = &grouping->effect_options;
    if (effect_options->meta && effect_options->by)
        return model_frame_read(weights, effect_options);
    return study_of_labels(effect_options->meta ? effect_options->meta : grouping->labels,
                           effect_options->by, weights);
}
