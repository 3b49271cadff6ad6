#include "report/document_summary.h"

#include "analyse/effects/effects.h"
#include "base/error.h"
#include "format/weights.h"
#include "numeric/matrix.h"
#include "plot/layout/scales.h"
#include "report/json.h"

// The report's effects: each topic's mean share at each level, with the interval of tts-effect.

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

static void add_levels(Buffer *json, const Variable *by, const Effects *effects) {
    size_t K = effects->estimates.columns;
    double *along_curve = curve_positions(by);
    const double *positions = along_curve ? along_curve : effects->positions;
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
    json_count(json, "curve", along_curve != NULL);
    json_count(json, "dots", effects->levels.count <= MOST_CURVE_DOTS);
    free(along_curve);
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

// Adds a member to a JSON object, unless there is only one level. Of very many groups, the largest
// are kept.
static void add_effects(Buffer *json, ModelFrame *model_frame, WeightSpool *weights) {
    size_t total = model_frame->by.texts.count,
           most = smaller(is_quantity(&model_frame->by) ? total : MOST_GROUPS,
                          MOST_ESTIMATES / weights->K);
    if (total < 2)
        return;
    if (total > most)
        keep_largest(model_frame, most);
    Effects effects = effects_estimate(model_frame, weights, &(EffectOptions){0});
    json_open(json, "effects", '{');
    json_text(json, "by", model_frame->by.name, NAME_BYTES);
    if (model_frame->cluster.codes)
        json_text(json, "cluster", model_frame->cluster.name, NAME_BYTES);
    json_count(json, "total", total);
    add_levels(json, &model_frame->by, &effects);
    add_axes(json, &effects);
    json_close(json, '}');
    effects_free(&effects);
}

// Past MANY_TOPICS, each topic has just one typical document.
enum { BARS = 2400, TYPICAL_DOCUMENTS = 3, MANY_TOPICS = 200 };

static void add_to_structure(void *context, const char *name, const double *weights) {
    DocumentSummary *summary = context;
    if (!summary->structure.documents)
        buffer_add_text(&summary->first_name, name);
    structure_add(&summary->structure, name, weights);
}

static void begin_with_weights(DocumentSummary *summary, WeightFeed *feed, const Grouping *grouping,
                               uint64_t memory) {
    summary->K = feed->K;
    summary->typical = typical_new(feed->K, feed->K > MANY_TOPICS ? 1 : TYPICAL_DOCUMENTS);
    summary->marker_sample = marker_sample_new(feed->K, memory / 4);
    if (!grouping) {
        summary->structure = structure_new(feed->K, BARS);
        feed->visit = add_to_structure;
        feed->context = summary;
        return;
    }
    ModelFrame model_frame = group_documents(grouping, &feed->spool);
    summary->structure = structure_by(&feed->spool, &model_frame.by, BARS);
    buffer_add_text(&summary->first_name, names_text(&feed->spool.documents, 0));
    add_effects(&summary->effects, &model_frame, &feed->spool);
    model_frame_free(&model_frame);
}

static void read_counts(DocumentSummary *summary, const char *path, WeightFeed *feed) {
    CountsReader *reader = summary->counts = counts_open(&path, 1);
    Documents block = {0};
    char spare[NUMBER_ROOM];
    while (counts_read(reader, &block)) {
        frequency_sums_add(&summary->frequencies, &block, reader->words.count);
        word_totals_add(&summary->totals, &block, reader->words.count);
        if (!summary->K)
            continue;
        for (Document document = {0}; documents_next(&block, &document);) {
            const double *weights = weights_for(feed, &document);
            if (weights)
                typical_consider(&summary->typical, document_name(&document, spare), weights,
                                 &document);
            marker_sample_add(&summary->marker_sample, &document, weights);
        }
        marker_sample_end_block(&summary->marker_sample, &block);
    }
    documents_free(&block);
    if (!summary->totals.tokens)
        fail("%s has no words", path);
    if (summary->K && !feed->matched)
        warning("no document of %s is in %s, so there are no markers and no typical documents",
                path, feed->path);
}

// The structure plot needs the rows that the counts did not ask for too. With no counts, the
// weights alone tell which documents are typical.
static void read_remaining_weights(DocumentSummary *summary, WeightFeed *feed) {
    if (summary->counts && !feed->table)
        return;
    for (const char *name; (name = weight_feed_next(feed));)
        if (!summary->counts)
            typical_consider(&summary->typical, name, feed->row, NULL);
}

DocumentSummary summarise_documents(const char *counts, const char *weights,
                                    const Grouping *grouping, uint64_t memory) {
    DocumentSummary summary = {0};
    WeightFeed feed = {0};
    if (weights) {
        feed = weight_feed_open(weights, grouping != NULL);
        begin_with_weights(&summary, &feed, grouping, memory);
    }
    if (counts)
        read_counts(&summary, counts, &feed);
    if (weights)
        read_remaining_weights(&summary, &feed);
    weight_feed_close(&feed);
    return summary;
}

void document_summary_free(DocumentSummary *summary) {
    if (summary->counts)
        counts_close(summary->counts);
    frequency_sums_free(&summary->frequencies);
    word_totals_free(&summary->totals);
    structure_free(&summary->structure);
    typical_free(&summary->typical);
    buffer_free(&summary->first_name);
    buffer_free(&summary->effects);
    marker_sample_free(&summary->marker_sample);
}
