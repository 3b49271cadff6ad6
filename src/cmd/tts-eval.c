#include "base/error.h"
#include "cmd/eval_measures.h"
#include "stream/table_writer.h"

typedef struct {
    const char *name, *operands;
    size_t files;
    void (*run)(const Evaluation *evaluation);
} Measure;

static const Measure MEASURES[] = {
    {"l1", "TOPICS TOPICS", 2, measure_l1},
    {"resolution", "TOPICS TOPICS, or -k K COUNTS", 2, measure_resolution},
    {"labels", "WEIGHTS LABELS", 2, measure_labels},
    {"perplexity", "TOPICS COUNTS", 2, measure_perplexity},
    {"coherence", "TOPICS COUNTS", 2, measure_coherence},
};

static Measure choose_measure(const char *name, const Evaluation *evaluation) {
    if (strcmp(name, "resolution") == 0 && (evaluation->K || evaluation->fit))
        return (Measure){name, "COUNTS", 1, measure_halvings};
    for (size_t i = 0; i < COUNT_OF(MEASURES); i++)
        if (strcmp(name, MEASURES[i].name) == 0)
            return MEASURES[i];
    fail_usage(
        "the first argument must be a measure: l1, resolution, labels, perplexity or coherence");
}

int main(int argc, char **argv) {
    Evaluation evaluation = {.halvings = 25, .words = 10, .epsilon = 1};
    const Option options[] = {
        {"by", 0, "COLUMN", "labels: the column of LABELS to take, by name or number",
         .text = &evaluation.by, .fallback = "the first that groups the documents"},
        {"by-topic", .help = "l1, resolution, coherence: add a row for each topic",
         .flag = &evaluation.by_topic},
        {NULL, 'k', "K", "resolution: fit random halves of COUNTS with tts-fit at this K",
         .count = &evaluation.K, .least = 1, .most = MOST_TOPICS, .fallback = "none"},
        {"paper", .help = "with -k: fit by the paper's six stages alone",
         .flag = &evaluation.paper},
        {"fit", 0, "COMMAND", "instead of -k: a shell command from counts to topics",
         .text = &evaluation.fit},
        {"halvings", 0, "N", "how many random halvings", .count = &evaluation.halvings, .least = 1,
         .most = 1e6},
        {"seed", 0, "N", "of the halvings, and of perplexity's split", .count = &evaluation.seed},
        {"train", 0, "COUNTS",
         "perplexity: the corpus that was fitted, whose words are scored; labels: take TOPICS in "
         "place of WEIGHTS, and apply them to this corpus",
         .text = &evaluation.train},
        {NULL, 'n', "N", "coherence: top words for each topic", .count = &evaluation.words,
         .least = 2, .most = 200},
        {"epsilon", 0, "E", "coherence: what UMass adds to each count of documents",
         .real = &evaluation.epsilon, .least = 1e-30},
        {0}};
    const Tool tool = {
        "tts-eval", "MEASURE FILE...",
        "Measure a fit. The measures are: l1 TOPICS TOPICS; resolution TOPICS TOPICS; resolution "
        "-k K COUNTS; labels WEIGHTS LABELS; perplexity TOPICS COUNTS; coherence TOPICS COUNTS.",
        "tts-eval resolution -k 8 counts.gz", .options = options};
    Invocation call = parse_command_line(&tool, argc, argv);
    Measure measure = choose_measure(call.inputs.items[0], &evaluation);
    if (evaluation.by && measure.run != measure_labels)
        fail_usage("--by goes with the measure labels");
    const char *files[] = {"-", "-"}; // the first may be left out, for standard input
    size_t given = call.inputs.count - 1;
    if (given > measure.files || given + 1 < measure.files)
        fail_usage("%s takes %s", measure.name, measure.operands);
    for (size_t i = 0; i < given; i++)
        files[measure.files - given + i] = call.inputs.items[i + 1];
    if (measure.files == 2 && strcmp(files[0], "-") == 0 && strcmp(files[1], "-") == 0)
        fail_usage("only one file can be standard input");

    evaluation.files = files;
    evaluation.output = output_open(call.output, OUTPUT_REPORT, call.plain);
    table_put_header(evaluation.output, "measure\tvalue", "", 0);
    measure.run(&evaluation);
    output_close(evaluation.output);
    invocation_free(&call);
    return 0;
}
