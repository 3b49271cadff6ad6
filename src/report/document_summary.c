#include "report/document_summary.h"

#include "base/error.h"
#include "format/weights.h"
#include "report/effects_section.h"

// Past MANY_TOPICS, each topic has just one typical document.
enum { BARS = 2400, TYPICAL_DOCUMENTS = 3, MANY_TOPICS = 200 };

static void add_to_structure(void *context, const char *name, const double *weights) {
    DocumentSummary *summary = context;
    if (!summary->structure.documents)
        buffer_add_text(&summary->first_name, name);
    structure_add(&summary->structure, name, weights);
}

static void begin_with_weights(DocumentSummary *summary, WeightFeed *feed, const Grouping *grouping,
                               const char *refitted_run, uint64_t memory) {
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
    add_effects(&summary->effects, &model_frame, &feed->spool, refitted_run);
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

DocumentSummary summarise_documents(const char *counts, const char *weights, const Names *topics,
                                    const Grouping *grouping, const char *refitted_run,
                                    uint64_t memory) {
    DocumentSummary summary = {0};
    WeightFeed feed = {0};
    if (weights) {
        feed = weight_feed_open(weights, topics, grouping != NULL);
        begin_with_weights(&summary, &feed, grouping, refitted_run, memory);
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
