#include "analyse/markers/markers.h"
#include "base/error.h"
#include "base/options.h"
#include "base/path.h"
#include "format/run_folder.h"
#include "format/topics.h"

int main(int argc, char **argv) {
    size_t most = 10;
    bool lists_all = false;
    const char *weights = NULL, *counts = NULL;
    const Option options[] = {
        {NULL, 'n', "N", "words for each topic", .count = &most, .least = 1},
        {"all", .help = "every word in every topic, with a negative lfc where another is higher",
         .flag = &lists_all},
        {"weights", 0, "FILE", "the documents' weights", .text = &weights, .fallback = "the run's"},
        {"counts", 0, "FILE", "the documents' counts", .text = &counts, .fallback = "the run's"},
        {0}};
    const Tool tool = {"tts-markers",
                       "[RUN or TOPICS]",
                       "Show the words that set each topic apart from all the others.",
                       "tts-markers -n 20 run",
                       .options = options,
                       .most_operands = 1};
    Invocation call = parse_command_line(&tool, argc, argv);
    const char *input = call.inputs.items[0];
    if (lists_all)
        warn_if_given(&call, "-n", "with --all");
    require_readable(input);
    if (!is_folder(input) && (!weights || !counts))
        fail_usage("name a run folder, or give --weights and --counts with the topics");
    require_distinct_input(&call, "--weights", weights);
    require_distinct_input(&call, "--counts", counts);
    char *topics_path = file_or_in_run(input, RUN_TOPICS),
         *weights_path = file_or_in_run(weights ? weights : input, RUN_WEIGHTS),
         *counts_path = file_or_in_run(counts ? counts : input, RUN_COUNTS);
    if (strcmp(weights_path, "-") == 0 && strcmp(counts_path, "-") == 0)
        fail_usage("only one file can be standard input");
    Output *output = output_open(call.output, OUTPUT_REPORT, call.plain);

    Topics topics = topics_read(topics_path);
    Markers markers =
        markers_find(&topics, weights_path, counts_path, lists_all ? ALL_WORDS : most);
    if (markers.K == 1)
        warning("there is one topic, and no other for a word to set it apart from");
    note("%zu %s of %zu topics, from %zu words in %zu documents", markers.words.count,
         lists_all ? "words in each" : "markers", markers.K, markers.vocabulary, markers.documents);
    markers_write(&markers, &topics.names, output);
    output_close(output);

    markers_free(&markers);
    topics_free(&topics);
    free(topics_path);
    free(weights_path);
    free(counts_path);
    invocation_free(&call);
    return 0;
}
