#include "analyse/markers/top_words.h"
#include "analyse/markers/typical_documents.h"
#include "base/error.h"
#include "base/options.h"
#include "format/stability.h"
#include "format/topics.h"

enum { USUAL_DOCUMENTS = 5 };

int main(int argc, char **argv) {
    size_t most = 0;
    int ranking = BY_PROBABILITY;
    double lambda = USUAL_LAMBDA;
    bool row_a_word = false, documents = false;
    const char *counts = NULL, *stability_path = NULL;
    const Option options[] = {
        {NULL, 'n', "N", "words, or documents, for each topic", .count = &most, .least = 1,
         .fallback = "10, or 5 documents"},
        {"by", 0, RANKING_CHOICES, "how to rank; the last two favour words that other topics lack",
         .choice = &ranking},
        {"lambda", 0, "L", "for relevance: 1 ranks by probability, 0 by lift", .real = &lambda,
         .most = 1},
        {"long", .help = "write a row for each word, with its probability and score",
         .flag = &row_a_word},
        {"documents", .help = "show a run's most typical documents, with the start of their text",
         .flag = &documents},
        {"counts", 0, "FILE", "with --documents: the corpus", .text = &counts,
         .fallback = "the run's"},
        {"stability", 0, "FILE", "add a column from this table of tts-consensus",
         .text = &stability_path, .fallback = "the run's, if it has one"},
        {0}};
    const Tool tool = {"tts-top",
                       "[TOPICS or RUN]",
                       "Show each topic's share and top words, or its typical documents.",
                       "tts-top -n 15 --by relevance topics.tsv.gz",
                       .options = options,
                       .most_operands = 1};
    Invocation call = parse_command_line(&tool, argc, argv);
    if (documents && row_a_word)
        fail_usage("--long is for words, not --documents");
    if (counts && !documents)
        fail_usage("--counts goes with --documents");
    if (documents)
        warn_if_given(&call, "--by|--lambda|--stability", "with --documents");
    else if (ranking != BY_RELEVANCE)
        warn_if_given(&call, "--lambda", "without --by relevance");
    require_distinct_input(&call, "--stability", stability_path);
    Output *output = output_open(call.output, OUTPUT_REPORT, call.plain);
    if (documents) {
        write_typical_documents(call.inputs.items[0], counts, most ? most : USUAL_DOCUMENTS,
                                output);
    } else {
        Topics topics = topics_read(call.inputs.items[0]);
        topics.stability = stability_path ? stability_read(stability_path, &topics.names)
                                          : stability_of_run(call.inputs.items[0], &topics.names);
        write_top_words(output, &topics, ranking, lambda, most ? most : USUAL_TOP_WORDS,
                        row_a_word);
        topics_free(&topics);
    }
    output_close(output);
    invocation_free(&call);
    return 0;
}
