#include "analyse/measures/halves.h"

#include "base/log.h"
#include "base/shell.h"
#include "base/temporary_files.h"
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

static Topics fit_part(const CountsReader *reader, DocumentSpool *spool, const Part *part,
                       const char *fit) {
    char *counts_path = write_part(reader, spool, part), *topics_path = scratch_file_new();
    run_filter(fit, counts_path, topics_path);
    Topics topics = topics_read(topics_path);
    scratch_file_free(counts_path);
    scratch_file_free(topics_path);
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
    Topics fitted = plan->by_topic && !plan->whole
                        ? fit_part(reader, &spool, &(Part){1, 1, .seed = 0}, plan->fit)
                        : (Topics){0};
    const Topics *whole = plan->whole ? plan->whole : &fitted;
    halvings.K = plan->by_topic ? whole->probabilities.columns : 0;
    halvings.by_topic = allocate(halvings.K, sizeof(double));
    for (size_t h = 0; h < plan->count; h++) {
        Topics first = fit_part(reader, &spool, &(Part){1, 2, .seed = plan->seed + h}, plan->fit),
               second = fit_part(reader, &spool, &(Part){2, 2, .seed = plan->seed + h}, plan->fit);
        Matches pairs = match_topics(&first, &second, plan->comparison);
        halvings.means[h] = mean_score(&pairs);
        if (plan->by_topic)
            add_by_topic(whole, &first, &pairs, 1 / (double)plan->count, halvings.by_topic);
        detail("halving %zu: %.4f", h + 1, halvings.means[h]);
        progress_show("halvings", (double)h + 1, (double)plan->count);
        matches_free(&pairs);
        topics_free(&first);
        topics_free(&second);
    }
    topics_free(&fitted);
    document_spool_free(&spool);
    return halvings;
}

void halvings_free(Halvings *halvings) {
    free(halvings->means);
    free(halvings->by_topic);
}
