#include "base/error.h"
#include "base/options.h"
#include "estimate/consensus/consensus.h"
#include "estimate/consensus/left_out.h"
#include "estimate/consensus/likeness.h"
#include "estimate/consensus/naming.h"
#include "estimate/tuning.h"
#include "format/counts.h"
#include "format/stability.h"
#include "format/topics.h"

static void summarise(const double *stability, const Names *topics, size_t fits) {
    size_t K = topics->count, least = 0;
    for (size_t k = 1; k < K; k++)
        least = stability[k] < stability[least] ? k : least;
    if (K > 1)
        note("%zu topics have a mean stability of %.2f over %zu fit%s; the least is %.60s's, "
             "%.2f",
             K, vector_sum(stability, K) / (double)K, fits, plural(fits), names_text(topics, least),
             stability[least]);
    else
        note("one topic has no others to differ from, and so no stability");
}

// The consensus takes the names of the first fit, and so its order, if that has any.
static void take_names(Topics *topics, double *stability, const Topics *named) {
    Renaming renaming = renaming_by_likeness(topics, named);
    double unnamed[MOST_TOPICS];
    vector_copy(unnamed, stability, renaming.K);
    add_by_place(&renaming, unnamed, stability);
    rename_topics(topics, &renaming);
    names_free(&renaming.names);
}

static void write_consensus(const Invocation *call, const char *stability_path) {
    Output *outputs[] = {output_open(call->output, OUTPUT_TABLE, call->plain),
                         stability_path ? output_open(stability_path, OUTPUT_REPORT, call->plain)
                                        : NULL};
    FitSet set = {0};
    Topics named = {0};
    StreamHeader history = {0};
    for (size_t i = 0; i < call->inputs.count; i++) {
        Topics fit = i ? topics_read_as_many(call->inputs.items[i], set.K, call->inputs.items[0])
                       : topics_read(call->inputs.items[i]);
        if (i == 0)
            named = copy_if_named(&fit);
        size_t known = set.words.count;
        fit_set_add(&set, &fit);
        if (i && set.words.count == known + fit.words.count)
            warning("%s has no word in common with the fits before it", call->inputs.items[i]);
        stream_header_inherit(&history, &fit.history);
        topics_free(&fit);
    }
    double stability[MOST_TOPICS] = {0};
    Topics topics = find_consensus(&set, stability_path ? stability : NULL);
    if (named.names.count)
        take_names(&topics, stability, &named);
    topics_free(&named);
    topics.history = history;
    stream_header_add(&topics.history, "command", call->command);
    if (stability_path) {
        summarise(stability, &topics.names, set.count);
        stability_write(outputs[1], stability, &topics.names);
    } else {
        note("%zu topic%s over %zu words, from %zu fits", set.K, plural(set.K), set.words.count,
             set.count);
    }
    fit_set_free(&set);
    topics_write(&topics, REFINED_DIGITS, outputs[0]);
    outputs_close(outputs, COUNT_OF(outputs));
    topics_free(&topics);
}

// The corpus, and the part of it that each fit had. `whole` is NULL if they are not known.
typedef struct {
    const char *whole;
    TextList samples;
} FittedCounts;

static void test_refit(LeftOutTest *test, const Topics *refit, const Matches *matches,
                       const char *whole_path, const char *sample_path) {
    CountsReader *whole = counts_open(&whole_path, 1), *sample = counts_open(&sample_path, 1);
    whole->skips_excerpts = sample->skips_excerpts = true;
    if (!left_out_test_add(test, refit, matches->partners, counts_as_source(whole),
                           counts_as_source(sample)))
        fail("%s has more tokens than %s, and so is no sample of it", sample_path, whole_path);
    counts_close(whole);
    counts_close(sample);
}

static void write_stability_of(const char *path, const FittedCounts *counts, const Invocation *call,
                               const char *target) {
    Output *output = output_open(target, OUTPUT_REPORT, call->plain);
    Topics topics = topics_read(path);
    size_t K = topics.probabilities.columns, fits = call->inputs.count;
    double stability[MOST_TOPICS] = {0};
    LeftOutTest test = {0};
    for (size_t i = 0; i < fits; i++) {
        Topics refit = topics_read_as_many(call->inputs.items[i], K, path);
        Matches matches = counts->whole ? match_on_words_of_second(&topics, &refit)
                                        : match_by_likeness(&topics, &refit);
        vector_add_scaled(stability, 1 / (double)fits, matches.scores, K);
        if (counts->whole)
            test_refit(&test, &refit, &matches, counts->whole, counts->samples.items[i]);
        matches_free(&matches);
        topics_free(&refit);
    }
    for (size_t k = 0; counts->whole && k < K; k++) {
        double ratio = left_out_variance_ratio(&test, k);
        detail("%.60s has a likeness of %.2f, and %.2f of its variance in the documents left out",
               names_text(&topics.names, k), stability[k], ratio);
        stability[k] *= share_of_likeness_kept(ratio);
    }
    summarise(stability, &topics.names, fits);
    stability_write(output, stability, &topics.names);
    output_close(output);
    topics_free(&topics);
}

int main(int argc, char **argv) {
    const char *stability_path = NULL, *given = NULL;
    FittedCounts counts = {0};
    const Option options[] = {
        {"stability-out", 0, "FILE", "also write each topic's mean likeness to its matches",
         .text = &stability_path, .fallback = "none", .unrecorded = true},
        {"for", 0, "TOPICS", "find no topics: only write the stability of these in the fits",
         .text = &given},
        {"counts", 0, "FILE",
         "with --for: the corpus, to test the topics on what each fit left out",
         .text = &counts.whole, .fallback = "no such test"},
        {"sample", 0, "FILE",
         "the part of those counts that a fit had; give one for each, in order",
         .list = &counts.samples},
        {0}};
    const Tool tool = {"tts-consensus", "TOPICS...",
                       "Find the topics that several fits agree on, and how stable each one is.",
                       "tts-consensus fit*.tsv.gz | tts-refine --counts counts.gz -o topics.tsv.gz",
                       .options = options};
    Invocation call = parse_command_line(&tool, argc, argv);
    require_distinct_input(&call, "--for", given);
    if (!given && call.inputs.count < 2)
        fail_usage("two fits or more are needed");
    if (given && stability_path && call.output)
        fail_usage("--for writes one table, so give either -o or --stability-out");
    if (counts.samples.count != (counts.whole ? call.inputs.count : 0) || (counts.whole && !given))
        fail_usage("--counts goes with --for, and with one --sample for each fit");
    if (given)
        write_stability_of(given, &counts, &call, stability_path ? stability_path : call.output);
    else
        write_consensus(&call, stability_path);
    free(counts.samples.items);
    invocation_free(&call);
    return 0;
}
