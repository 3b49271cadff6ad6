#include "analyse/measures/halves.h"

#include "base/log.h"
#include "base/shell.h"
#include "base/temporary_files.h"
#include "estimate/consensus/left_out.h"
#include "estimate/tuning.h"
#include "filter/partition.h"
#include "format/topics.h"

static char *write_part(const CountsReader *reader, DocumentSpool *spool, const Part *part) {
    char *path = scratch_file_new();
    StreamHeader header = {0};
    thresholding_record(&reader->thresholding, &header);
    CountsWriter *writer =
        counts_writer_open(&(Invocation){.output = path}, COUNTS_BINARY, &reader->words, &header);
    Documents block = {0}, chosen = {0};
    while (document_spool_next(spool, &block)) {
        take_part(part, &block, &chosen);
        counts_write(writer, &chosen);
    }
    counts_writer_close(writer);
    documents_free(&block);
    documents_free(&chosen);
    stream_header_free(&header);
    return path;
}

static DocumentSpool spool_counts(CountsReader *reader) {
    DocumentSpool spool = {0};
    Documents block = {0};
    reader->skips_excerpts = true;
    while (counts_read(reader, &block))
        document_spool_add(&spool, &block);
    documents_free(&block);
    return spool;
}

void write_halves(CountsReader *reader, uint64_t seed, char *paths[2]) {
    DocumentSpool spool = spool_counts(reader);
    for (size_t i = 0; i < 2; i++)
        paths[i] = write_part(reader, &spool, &(Part){i + 1, 2, .seed = seed});
    document_spool_free(&spool);
}

Matches match_halves(const Topics topics[2], char *const paths[2]) {
    Matches pairs = match_topics(&topics[0], &topics[1], BY_STABILITY);
    uint32_t own_order[MOST_TOPICS];
    for (uint32_t k = 0; k < pairs.K; k++)
        own_order[k] = k;
    LeftOutTest test = {0};
    for (size_t i = 0; i < 2; i++) {
        CountsReader *own = counts_open((const char *const *)&paths[i], 1),
                     *other = counts_open((const char *const *)&paths[1 - i], 1);
        left_out_test_add_apart(&test, &topics[i], i ? pairs.partners : own_order,
                                counts_as_source(other), counts_as_source(own));
        counts_close(own);
        counts_close(other);
    }
    for (size_t k = 0; k < pairs.K; k++) {
        double ratio = left_out_variance_ratio(&test, k);
        detail(
            "a pair of topics has a likeness of %.2f, and %.2f of its variance in the other half",
            pairs.scores[k], ratio);
        pairs.scores[k] *= share_of_likeness_kept(ratio);
    }
    return pairs;
}

static Topics fit_counts(const char *counts_path, const char *fit) {
    char *topics_path = scratch_file_new();
    run_filter(fit, counts_path, topics_path);
    Topics topics = topics_read(topics_path);
    scratch_file_free(topics_path);
    return topics;
}

static Topics fit_all(const CountsReader *reader, DocumentSpool *spool, const char *fit) {
    char *path = write_part(reader, spool, &(Part){1, 1, .seed = 0});
    Topics topics = fit_counts(path, fit);
    scratch_file_free(path);
    return topics;
}

// Each pair of topics counts towards the topic of the whole that its first is matched with.
static void add_by_topic(const Topics *whole, const Topics *first, const Matches *pairs,
                         double share, double *by_topic) {
    Matches names = match_topics(whole, first, BY_STABILITY);
    for (size_t k = 0; k < names.K; k++)
        by_topic[k] += share * pairs->scores[names.partners[k]];
    matches_free(&names);
}

Halvings compare_halves(CountsReader *reader, const HalvingPlan *plan) {
    DocumentSpool spool = spool_counts(reader);
    Halvings halvings = {.means = allocate(plan->count, sizeof(double))};
    Topics fitted =
        plan->by_topic && !plan->whole ? fit_all(reader, &spool, plan->fit) : (Topics){0};
    const Topics *whole = plan->whole ? plan->whole : &fitted;
    halvings.K = plan->by_topic ? whole->probabilities.columns : 0;
    halvings.by_topic = allocate(halvings.K, sizeof(double));
    for (size_t h = 0; h < plan->count; h++) {
        char *paths[2];
        Topics topics[2];
        for (size_t i = 0; i < 2; i++) {
            paths[i] = write_part(reader, &spool, &(Part){i + 1, 2, .seed = plan->seed + h});
            topics[i] = fit_counts(paths[i], plan->fit);
        }
        Matches pairs = plan->comparison == BY_STABILITY
                            ? match_halves(topics, paths)
                            : match_topics(&topics[0], &topics[1], plan->comparison);
        halvings.means[h] = mean_score(&pairs);
        if (plan->by_topic)
            add_by_topic(whole, &topics[0], &pairs, 1 / (double)plan->count, halvings.by_topic);
        detail("halving %zu: %.4f", h + 1, halvings.means[h]);
        progress_show("halvings", (double)h + 1, (double)plan->count);
        matches_free(&pairs);
        for (size_t i = 0; i < 2; i++) {
            topics_free(&topics[i]);
            scratch_file_free(paths[i]);
        }
    }
    topics_free(&fitted);
    document_spool_free(&spool);
    return halvings;
}

void halvings_free(Halvings *halvings) {
    free(halvings->means);
    free(halvings->by_topic);
}
