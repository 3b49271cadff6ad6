#include "plot/grouping.h"

#include <math.h>

#include "base/error.h"
#include "base/path.h"
#include "format/run_folder.h"
#include "table/labels.h"
#include "table/steps.h"

bool grouping_settle(Grouping *grouping, const char *input) {
    EffectOptions *effect_options = &grouping->effect_options;
    if (effect_options->meta && grouping->labels && !effect_options->by)
        effect_options->meta = NULL;
    grouping->own_meta = file_in(input, RUN_METADATA);
    grouping->meta_options = metadata_options_for(effect_options->meta_options, NULL);
    grouping->meta_options.own_table = grouping->own_meta;
    effect_options->meta_options = &grouping->meta_options;
    if (effect_options->by && !effect_options->meta && !grouping->labels) {
        effect_options->meta = grouping->own_meta;
        if (!effect_options->meta)
            fail_usage("--by goes with --labels or --meta, or with a run that has a " RUN_METADATA);
    }
    if ((effect_options->cluster || effect_options->step) &&
        !(effect_options->meta && effect_options->by))
        fail_usage("%s goes with --meta and --by", effect_options->step ? "--step" : "--cluster");
    check_metadata_options(effect_options->meta_options, effect_options->meta || grouping->labels);
    return effect_options->meta || grouping->labels;
}

void grouping_free(Grouping *grouping) {
    free(grouping->own_meta);
}

enum { LEAST_YEAR = 1000 };

// Small whole numbers among labels name classes, which have no order to draw a curve along.
static bool are_class_numbers(const Variable *by) {
    for (size_t i = 0; by->type.scale == SCALE_NUMBERS && i < by->texts.count; i++)
        if (by->type.values[i] != floor(by->type.values[i]) || by->type.values[i] >= LEAST_YEAR)
            return false;
    return by->type.scale == SCALE_NUMBERS;
}

static ModelFrame study_of_labels(const char *path, const EffectOptions *options,
                                  const WeightSpool *weights) {
    const char *column = options->by;
    MetadataOptions meta_options = metadata_options_for(options->meta_options, &weights->history);
    MetadataTable metadata = metadata_read(path, &meta_options, &weights->documents, column);
    Labels labels = labels_in(&metadata, column, &weights->documents);
    ModelFrame model_frame = {
        .by = {.name = copy_text(column ? column : "label"), .documents = labels.count}};
    Variable *by = &model_frame.by;
    by->texts = labels.labels;
    labels.labels = (Names){0};
    by->type = metadata_column_type(&metadata, labels.column, &by->texts, USE_GROUPS);
    by->codes = allocate(labels.count, sizeof *by->codes);
    for (size_t i = 0; i < labels.count; i++) {
        const LabelEntry *entry = weights->is_missing[i] ? NULL : labels_at(&labels, i);
        by->codes[i] = entry ? entry->label : NO_NAME;
        model_frame.documents += entry != NULL;
        if (entry && isnan(by->type.values[entry->label]))
            by->type.scale = SCALE_TEXT; // among labels, "unknown" is a group like any other
    }
    if (!model_frame.documents)
        fail("%s names none of the documents that have weights", path);
    if (are_class_numbers(by))
        by->type.scale = SCALE_TEXT;
    variable_sort(by);
    variable_gather(by, NULL);
    labels_free(&labels);
    metadata_free(&metadata);
    return model_frame;
}

ModelFrame group_documents(const Grouping *grouping, const WeightSpool *weights) {
    const EffectOptions *effect_options = &grouping->effect_options;
    if (effect_options->meta && effect_options->by)
        return model_frame_read(weights, effect_options);
    return study_of_labels(effect_options->meta ? effect_options->meta : grouping->labels,
                           effect_options, weights);
}
