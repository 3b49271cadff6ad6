#include "analyse/simulate/simulate.h"
#include "base/error.h"
#include "base/path.h"
#include "format/counts.h"
#include "format/export.h"
#include "io/output.h"

enum { AS_TEXT = COUNTS_TSV + 1, AS_TABLE, USUAL_DOCUMENTS = 2000, DIGITS = 12 };
enum { SPELLED, TRUE_TOPICS, TRUE_WEIGHTS, OUTPUTS };

typedef struct {
    int form;
    const Names *words;
    CountsWriter *counts;
    Output *outputs[OUTPUTS];
} Sink;

static void write_block(void *context, const Documents *block, const Matrix *weights) {
    const Sink *sink = context;
    if (sink->counts)
        counts_write(sink->counts, block);
    else
        (sink->form == AS_TEXT ? write_as_text : write_as_table)(sink->outputs[SPELLED],
                                                                 sink->words, block);
    if (sink->outputs[TRUE_WEIGHTS])
        weights_write(sink->outputs[TRUE_WEIGHTS], block, weights);
}

static void run(const Invocation *call, Topics *topics, Simulation *simulation, int form,
                const char *const truths[2]) {
    const Companion companions[] = {{"--true-topics", truths[0], ".topics.tsv", OUTPUT_TABLE},
                                    {"--true-weights", truths[1], ".weights.tsv", OUTPUT_TABLE}};
    if (form == COUNTS_BY_NAME && call->output && has_extension(call->output, ".txt"))
        form = AS_TEXT;
    Sink sink = {form, .words = &topics->words};
    stream_header_add(&topics->history, "command", call->command);
    if (form < AS_TEXT)
        sink.counts = counts_writer_open(call, form, &topics->words, &topics->history);
    else
        sink.outputs[SPELLED] = output_open(call->output, OUTPUT_REPORT, call->plain);
    for (size_t i = 0; i < COUNT_OF(companions); i++)
        sink.outputs[TRUE_TOPICS + i] = companion_open(&companions[i], call->output);
    if (sink.outputs[TRUE_TOPICS])
        topics_write(topics, DIGITS, sink.outputs[TRUE_TOPICS]);
    if (sink.outputs[TRUE_WEIGHTS])
        weights_begin(sink.outputs[TRUE_WEIGHTS], &topics->history, topics->probabilities.columns);
    simulation->sink = write_block;
    simulation->context = &sink;
    size_t documents = simulate(topics, simulation);
    note("%zu documents of %zu tokens, from %zu topics over %zu words", documents,
         simulation->length, topics->probabilities.columns, topics->words.count);
    if (sink.counts)
        sink.outputs[SPELLED] = counts_writer_finish(sink.counts);
    outputs_close(sink.outputs, OUTPUTS);
}

int main(int argc, char **argv) {
    TopicRecipe recipe = {10000, 5, LAW_ZIPF, 1, 2.7, 5, 1e-3};
    Simulation simulation = {.length = 500, .dirichlet = 1};
    const char *topics_path = NULL, *weights_path = NULL, *truths[2] = {0};
    size_t seed = 0;
    int form = COUNTS_BY_NAME;
    const Option options[] = {
        {NULL, 'n', "N", "documents", .count = &simulation.documents, .least = 1,
         .fallback = "2000, or all of --weights"},
        {NULL, 'p', "N", "words", .count = &recipe.words, .least = 1, .most = MOST_NAMES},
        {NULL, 'N', "N", "tokens in each document", .count = &simulation.length, .least = 1},
        {NULL, 'k', "K", "topics", .count = &recipe.topics, .least = 1, .most = MOST_TOPICS},
        {NULL, 'K', "K", "as -k", .count = &recipe.topics, .least = 1, .most = MOST_TOPICS},
        {"words", 0, LAW_CHOICES,
         "how frequent the words are: Zipf's law times a draw for each topic, with ranks shuffled "
         "for each topic, or uniform",
         .choice = &recipe.law},
        {"zipf-a", 0, "A", "rank j has frequency (j + B)^-A", .real = &recipe.zipf_a, .most = 10},
        {"zipf-b", 0, "B", "the offset in that law", .real = &recipe.zipf_b},
        {"anchors", 0, "N", "words that belong to each topic alone", .count = &recipe.anchors,
         .most = MOST_NAMES},
        {"anchor-frequency", 0, "F", "of each anchor, in its topic",
         .real = &recipe.anchor_frequency, .most = 1},
        {"dirichlet", 0, "A", "of the documents' weights; small is pure",
         .real = &simulation.dirichlet, .least = 1e-3, .most = 1e6},
        {"uneven", 0, "SIGMA", "make the lengths log-normal, with this spread",
         .real = &simulation.spread, .most = 5},
        {"noiseless", .help = "write the expected counts, rounded", .flag = &simulation.noiseless},
        {"topics", 0, "FILE", "draw from these topics instead", .text = &topics_path},
        {"weights", 0, "FILE", "take the weights from a sample of these", .text = &weights_path},
        {"seed", 0, "N", "of all draws", .count = &seed},
        {"to", 0, "counts|tsv|text|table", "what to write", .choice = &form,
         .fallback = "counts, or as -o ends in .tsv or .txt"},
        {"true-topics", 0, "FILE", "where to write the topics", .text = &truths[0],
         .fallback = "the name of -o, plus .topics.tsv", .unrecorded = true},
        {"true-weights", 0, "FILE", "where to write the weights", .text = &truths[1],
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

    Topics topics = topics_path ? topics_read(topics_path) : generate_topics(&recipe, seed);
    Weights given = weights_path ? weights_read(weights_path) : (Weights){0};
    if (weights_path)
        simulation.given = &given;
    else if (!simulation.documents)
        simulation.documents = USUAL_DOCUMENTS;
    simulation.seed = seed;
    run(&call, &topics, &simulation, form, truths);

    weights_free(&given);
    topics_free(&topics);
    invocation_free(&call);
    return 0;
}
