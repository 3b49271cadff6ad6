#include "analyse/measures/measures.h"
#include "base/error.h"
#include "base/path.h"
#include "format/run_folder.h"
#include "model/topics.h"
#include "table/table_writer.h"

typedef struct {
    const char *name, *operands;
    size_t files;
    void (*run)(const Evaluation *evaluation);
    const char *in_run[2]; // the file that a run folder stands for, in each place
} Measure;

static const Measure MEASURES[] = {
    {"l1", "TOPICS TOPICS", 2, measure_l1, {RUN_TOPICS, RUN_TOPICS}},
    {"resolution",
     "TOPICS TOPICS, or -k K COUNTS",
     2,
     measure_resolution,
     {RUN_TOPICS, RUN_TOPICS}},
    {"labels", "WEIGHTS LABELS", 2, measure_labels, {RUN_WEIGHTS, RUN_METADATA}},
    {"perplexity", "TOPICS COUNTS", 2, measure_perplexity, {RUN_TOPICS, RUN_COUNTS}},
    {"coherence", "TOPICS COUNTS", 2, measure_coherence, {RUN_TOPICS, RUN_COUNTS}},
};

static Measure choose_measure(const char *name, const Evaluation *evaluation) {
    if (strcmp(name, "resolution") == 0 && (evaluation->K || evaluation->fit))
        return (Measure){name, "COUNTS", 1, measure_halvings, {RUN_COUNTS}};
    for (size_t i = 0; i < COUNT_OF(MEASURES); i++)
        if (strcmp(name, MEASURES[i].name) == 0)
            return MEASURES[i];
    fail_usage("the first argument must be a measure: l1, resolution, labels, perplexity, "
               "coherence or sweep");
}

// The first file may be left out, for standard input. A run folder alone stands for both.
static void run_measure(Measure measure, Evaluation evaluation, const TextList *operands,
                        const Invocation *call) {
    const char *given[] = {"-", "-"};
    if (operands->count > measure.files || operands->count + 1 < measure.files)
        fail_usage("%s takes %s", measure.name, measure.operands);
    for (size_t i = 0; i < operands->count; i++)
        given[measure.files - operands->count + i] = operands->items[i];
    if (operands->count == 1 && is_folder(given[1]) &&
        (measure.run == measure_coherence || measure.run == measure_labels))
        given[0] = given[1];
    if (measure.files == 2 && strcmp(given[0], "-") == 0 && strcmp(given[1], "-") == 0)
        fail_usage("only one file can be standard input");
    if (evaluation.train && measure.run == measure_labels)
        measure.in_run[0] = RUN_TOPICS;
    char *files[] = {file_or_in_run(given[0], measure.in_run[0]),
                     file_or_in_run(given[1], measure.in_run[1])},
         *train = evaluation.train ? file_or_in_run(evaluation.train, RUN_COUNTS) : NULL;
    evaluation.files = (const char *const *)files;
    evaluation.train = train;
    evaluation.output = output_open(call->output, OUTPUT_REPORT, call->plain);
    table_put_header(evaluation.output, "measure\tvalue", "", 0);
    measure.run(&evaluation);
    output_close(evaluation.output);
    free(files[0]);
    free(files[1]);
    free(train);
}

static void run_sweep(Evaluation *evaluation, const TextList *runs, const Invocation *call) {
    for (size_t i = 0; i < runs->count; i++)
        if (!is_folder(runs->items[i]))
            fail_usage("sweep takes run folders, and %s is none", runs->items[i]);
    if (!runs->count || evaluation->K)
        fail_usage("sweep takes run folders, each of which has its own K");
    evaluation->output = output_open(call->output, OUTPUT_REPORT, call->plain);
    measure_runs(evaluation, runs);
    output_close(evaluation->output);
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
        {"paper", .help = "with -k or sweep: fit by the paper's six stages alone",
         .flag = &evaluation.paper},
        {"fit", 0, "COMMAND",
         "instead of -k: a shell command from counts to topics; sweep adds -k K to it",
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
        "-k K COUNTS; labels WEIGHTS LABELS; perplexity TOPICS COUNTS; coherence TOPICS COUNTS; "
        "sweep RUN...",
        "tts-eval resolution -k 8 counts.gz", .options = options};
    Invocation call = parse_command_line(&tool, argc, argv);
    const char *name = call.inputs.items[0];
    TextList operands = {call.inputs.items + 1, call.inputs.count - 1};
    if (evaluation.by && strcmp(name, "labels") != 0)
        fail_usage("--by goes with the measure labels");
    if (strcmp(name, "sweep") == 0)
        run_sweep(&evaluation, &operands, &call);
    else
        run_measure(choose_measure(name, &evaluation), evaluation, &operands, &call);
    invocation_free(&call);
    return 0;
}
