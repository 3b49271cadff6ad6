#include "base/error.h"
#include "base/options.h"
#include "estimate/threshold/threshold.h"
#include "estimate/tuning.h"
#include "estimate/weights/weights.h"
#include "format/profiles.h"
#include "format/weights.h"

enum { UNSET = -1 };

static double *corpus_frequencies(const char *path, const Topics *topics) {
    CountsReader *reader = counts_open(&path, 1);
    KnownWords known = {.topics = topics};
    FrequencySums sums = {0};
    Documents block = {0};
    while (counts_read(reader, &block)) {
        keep_known_words(&known, &reader->words, &block);
        frequency_sums_add(&sums, &block, topics->words.count);
    }
    if (sums.documents == 0)
        fail("%s has no words to take frequencies from", path);
    documents_free(&block);
    free(known.rows);
    counts_close(reader);
    return sums.words; // n times the frequencies, which serves as well
}

static void choose_method(InferPlan *plan, const Topics *topics, const char *path) {
    if (plan->method == UNSET)
        plan->method = default_infer_method(topics, plan->prior != UNSET);
    if (plan->method == INFER_AS_FITTED && !topics->rule.pseudo_counts)
        fail("%s does not say how it was fitted: only tts-fit and tts-refine --leave-out yes or "
             "auto record that; use --method likelihood",
             path);
    if (plan->prior == UNSET)
        plan->prior = 0;
}

int main(int argc, char **argv) {
    InferPlan plan = {.method = UNSET, .prior = UNSET};
    size_t after = 0;
    const char *topics_path = NULL, *frequencies_path = NULL;
    const Option options[] = {
        {"topics", 0, "FILE",
         "a run, its topics, or any table of words and their counts or proportions",
         .text = &topics_path},
        {"method", 0, INFER_CHOICES,
         "maximum likelihood, as when the topics were fitted, or the paper's weighted least "
         "squares",
         .choice = &plan.method, .fallback = "fitted if the topics say how, else likelihood"},
        {"prior", 0, "A", "likelihood: a pseudo-count for each topic, to smooth short documents",
         .real = &plan.prior, .most = MOST_GIVEN_PRIOR, .fallback = "0"},
        {"frequencies", 0, "COUNTS", "wls: weigh words by their frequencies in COUNTS",
         .text = &frequencies_path, .fallback = "in the topics"},
        {"after", 0, "N",
         "these documents follow N others: number them on from there and write no header, so that "
         "cat can join the outputs",
         .count = &after},
        {0}};
    const Tool tool = {
        "tts-infer", "--topics FILE [COUNTS]...", "Find each document's share of each topic.",
        "tts-count new.txt | tts-infer --topics topics.tsv.gz -o weights.tsv", .options = options};
    Invocation call = parse_command_line(&tool, argc, argv);
    if (!topics_path)
        fail_usage("--topics is needed");
    require_distinct_input(&call, "--topics", topics_path);
    require_distinct_input(&call, "--frequencies", frequencies_path);
    Output *output = output_open(call.output, OUTPUT_TABLE, call.plain);

    Topics topics = profiles_read(topics_path);
    choose_method(&plan, &topics, topics_path);
    if (plan.method != INFER_LIKELIHOOD)
        warn_if_given(&call, "--prior", "without --method likelihood");
    if (plan.method != INFER_LEAST_SQUARES)
        warn_if_given(&call, "--frequencies", "without --method wls");
    double *frequencies = frequencies_path ? corpus_frequencies(frequencies_path, &topics)
                                           : mixed_frequencies(&topics);
    CountsReader *reader = counts_open(call.inputs.items, call.inputs.count);
    reader->documents = after;
    plan.frequencies = frequencies;
    stream_header_add(&topics.history, "command", call.command);
    infer_and_write_weights(output, reader, &topics, plan);
    output_close(output);

    free(frequencies);
    counts_close(reader);
    topics_free(&topics);
    invocation_free(&call);
    return 0;
}
