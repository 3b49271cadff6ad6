#include "report/survey.h"

#include "base/error.h"
#include "format/weights_store.h"
#include "report/effects_section.h"

enum { BARS = 2400, TYPICAL_DOCUMENTS = 3, MANY_TOPICS = 200 };

static void see_row(void *context, const char *name, const double *weights) {
    Survey *survey = context;
    if (!survey->structure.documents)
        buffer_add_text(&survey->first_name, name);
    structure_add(&survey->structure, name, weights);
}

static void begin_with_weights(Survey *survey, WeightFeed *feed, const Grouping *grouping,
                               uint64_t memory) {
    survey->K = feed->K;
    survey->typical = typical_new(feed->K, feed->K > MANY_TOPICS ? 1 : TYPICAL_DOCUMENTS);
    survey->sample = marker_sample_new(feed->K, memory / 4);
    if (!grouping) {
        survey->structure = structure_new(feed->K, BARS);
        feed->visit = see_row;
        feed->context = survey;
        return;
    }
    Study study = group_documents(grouping, &feed->spool);
    survey->structure = structure_by(&feed->spool, &study.by, BARS);
    buffer_add_text(&survey->first_name, names_text(&feed->spool.documents, 0));
    add_effects(&survey->effects, &study, &feed->spool);
    study_free(&study);
}

static void read_counts(Survey *survey, const char *path, WeightFeed *feed) {
    CountsReader *reader = survey->counts = counts_open(&path, 1);
    Documents block = {0};
    char spare[NUMBER_ROOM];
    while (counts_read(reader, &block)) {
        frequency_sums_add(&survey->sums, &block, reader->words.count);
        word_totals_add(&survey->totals, &block, reader->words.count);
        if (!survey->K)
            continue;
        for (Document document = {0}; documents_next(&block, &document);) {
            const double *weights = weights_for(feed, &document);
            if (weights)
                typical_consider(&survey->typical, document_name(&document, spare), weights,
                                 &document);
            marker_sample_add(&survey->sample, &document, weights);
        }
        marker_sample_end_block(&survey->sample, &block);
    }
    documents_free(&block);
    if (!survey->totals.tokens)
        fail("%s has no words", path);
    if (survey->K && !feed->matched)
        warning("no document of %s is in %s, so there are no markers and no typical documents",
                path, feed->path);
}

Survey survey_documents(const char *counts, const char *weights, const Grouping *grouping,
                        uint64_t memory) {
    Survey survey = {0};
    WeightFeed feed = {0};
    if (weights) {
        feed = weight_feed_open(weights, grouping != NULL);
        begin_with_weights(&survey, &feed, grouping, memory);
    }
    if (counts)
        read_counts(&survey, counts, &feed);
    for (const char *name; (feed.table || !counts) && (name = weight_feed_next(&feed));)
        if (!counts)
            typical_consider(&survey.typical, name, feed.row, NULL);
    weight_feed_close(&feed);
    return survey;
}

void survey_free(Survey *survey) {
    if (survey->counts)
        counts_close(survey->counts);
    frequency_sums_free(&survey->sums);
    word_totals_free(&survey->totals);
    structure_free(&survey->structure);
    typical_free(&survey->typical);
    buffer_free(&survey->first_name);
    buffer_free(&survey->effects);
    marker_sample_free(&survey->sample);
}
