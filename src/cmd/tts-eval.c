#include "analyse/measures/measures.h"
#include "model/topics.h"

int main(int argc, char **argv) {
    MeasureOptions measure = {.splits = 25, .words = 10, .epsilon = 1};
    const Option options[] = {
        {"by", 0, "COLUMN", "labels: the column of LABELS to take, by name or number",
         .text = &measure.by, .fallback = "the first that groups the documents"},
        {.group = metadata_option_table(&measure.meta_options)},
        {"by-topic", .help = "l1, resolution, stability, coherence: add a row for each topic",
         .flag = &measure.by_topic},
        {NULL, 'k', "K",
         "resolution, stability: fit random halves of COUNTS with tts-fit at this K",
         .count = &measure.K, .least = 1, .most = MOST_TOPICS, .fallback = "none"},
        {"paper", .help = "with -k or sweep: fit by the paper's six stages alone",
         .flag = &measure.paper},
        {"fit", 0, "COMMAND",
         "instead of -k: a shell command from counts to topics; sweep adds -k K to it",
         .text = &measure.fit},
        {"halvings", 0, "N", "how many random halvings", .count = &measure.splits, .least = 1,
         .most = 1e6},
        {"seed", 0, "N", "of the halvings, and of perplexity's split", .count = &measure.seed},
        {"train", 0, "COUNTS",
         "perplexity: the corpus that was fitted, whose words are scored; labels: take TOPICS in "
         "place of WEIGHTS, and apply them to this corpus",
         .text = &measure.train},
        {NULL, 'n', "N", "coherence: top words for each topic", .count = &measure.words, .least = 2,
         .most = 200},
        {"epsilon", 0, "E", "coherence: what UMass adds to each count of documents",
         .real = &measure.epsilon, .least = 1e-30},
        {0}};
    const Tool tool = {
        "tts-eval", "MEASURE FILE...",
        "Measure a fit. The measures are: l1 TOPICS TOPICS; resolution TOPICS TOPICS; resolution "
        "-k K COUNTS; stability, as resolution; labels WEIGHTS LABELS; perplexity TOPICS COUNTS; "
        "coherence TOPICS COUNTS; "
        "documents RUN [COUNTS]; sweep RUN...",
        "tts-eval stability -k 8 counts.gz", .options = options};
    Invocation call = parse_command_line(&tool, argc, argv);
    evaluate_fit(&call, &measure);
    metadata_options_free(&measure.meta_options);
    invocation_free(&call);
    return 0;
}
