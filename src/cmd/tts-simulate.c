#include "analyse/simulate/simulate.h"
#include "base/error.h"
#include "format/topics.h"

enum { USUAL_DOCUMENTS = 2000 };

static void warn_of_ignored_options(const Invocation *call, const TopicOptions *truth,
                                    bool has_topics, bool has_weights) {
    if (has_topics)
        warn_if_given(call, "-p|-k|-K|--words|--zipf-a|--zipf-b|--anchors|--anchor-frequency",
                      "with --topics");
    if (!has_topics && truth->law == LAW_UNIFORM)
        warn_if_given(call, "--zipf-a|--zipf-b", "with --words uniform");
    if (!has_topics && !truth->anchors)
        warn_if_given(call, "--anchor-frequency", "with --anchors 0");
    if (has_weights)
        warn_if_given(call, "--dirichlet", "with --weights");
}

int main(int argc, char **argv) {
    TopicOptions truth = {.words = 10000,
                          .topics = 5,
                          .law = LAW_ZIPF,
                          .zipf_a = 1,
                          .zipf_b = 2.7,
                          .anchors = 5,
                          .anchor_frequency = 1e-3};
    Simulation simulation = {.length = 500, .dirichlet = 1};
    const char *topics_path = NULL, *weights_path = NULL;
    size_t seed = 0;
    SimulationFiles files = {.form = COUNTS_BY_NAME};
    const Option options[] = {
        {NULL, 'n', "N", "documents", .count = &simulation.documents, .least = 1,
         .fallback = "2000, or all of --weights"},
        {NULL, 'p', "N", "words", .count = &truth.words, .least = 1, .most = MOST_NAMES},
        {NULL, 'N', "N", "tokens in each document", .count = &simulation.length, .least = 1},
        {NULL, 'k', "K", "topics", .count = &truth.topics, .least = 1, .most = MOST_TOPICS},
        {NULL, 'K', "K", "as -k", .count = &truth.topics, .least = 1, .most = MOST_TOPICS},
        {"words", 0, LAW_CHOICES,
         "how frequent the words are: Zipf's law times a draw for each topic, with ranks shuffled "
         "for each topic, or uniform",
         .choice = &truth.law},
        {"zipf-a", 0, "A", "rank j has frequency (j + B)^-A", .real = &truth.zipf_a, .most = 10},
        {"zipf-b", 0, "B", "the offset in that law", .real = &truth.zipf_b},
        {"anchors", 0, "N", "words that belong to each topic alone", .count = &truth.anchors,
         .most = MOST_NAMES},
        {"anchor-frequency", 0, "F", "of each anchor, in its topic",
         .real = &truth.anchor_frequency, .most = 1},
        {"dirichlet", 0, "A", "of the documents' weights; small is pure",
         .real = &simulation.dirichlet, .least = 1e-3, .most = 1e6},
        {"uneven", 0, "SIGMA", "make the lengths log-normal, with this spread",
         .real = &simulation.spread, .most = 5},
        {"noiseless", .help = "write the expected counts, rounded", .flag = &simulation.noiseless},
        {"topics", 0, "FILE", "draw from these topics instead", .text = &topics_path},
        {"weights", 0, "FILE", "take the weights from a sample of these", .text = &weights_path},
        {"seed", 0, "N", "of all draws", .count = &seed},
        {"to", 0, SIMULATE_CHOICES, "what to write", .choice = &files.form,
         .fallback = "counts, or as -o ends in .tsv or .txt"},
        {"true-topics", 0, "FILE", "where to write the topics", .text = &files.true_topics,
         .fallback = "the name of -o, plus .topics.tsv", .unrecorded = true},
        {"true-weights", 0, "FILE", "where to write the weights", .text = &files.true_weights,
         .fallback = "the name of -o, plus .weights.tsv", .unrecorded = true},
        {0}};
    const Tool tool = {
        "tts-simulate", "", "Draw a corpus from known topics, and write the truth beside it.",
        "tts-simulate -k 5 --true-topics truth.tsv | tts-fit -k 5 -o - | tts-eval l1 - truth.tsv",
        .options = options};
    Invocation call = parse_command_line(&tool, argc, argv);
    if (strcmp(call.inputs.items[0], "-") != 0)
        fail_usage("it reads no file, but was given '%s'; -o names the output",
                   call.inputs.items[0]);
    warn_of_ignored_options(&call, &truth, topics_path, weights_path);

    Topics topics = topics_path ? topics_read(topics_path) : generate_topics(&truth, seed);
    Weights given = weights_path ? weights_read(weights_path, &topics.names) : (Weights){0};
    if (weights_path)
        simulation.given = &given;
    else if (!simulation.documents)
        simulation.documents = USUAL_DOCUMENTS;
    simulation.seed = seed;
    simulate(&call, &topics, &simulation, files);

    weights_free(&given);
    topics_free(&topics);
    invocation_free(&call);
    return 0;
}
