#include "base/error.h"
#include "base/options.h"
#include "evaluate/top_words.h"
#include "evaluate/typical_table.h"
#include "stream/table_writer.h"

enum { DIGITS = 6, USUAL_WORDS = 10, USUAL_DOCUMENTS = 5 };

static void write_line(Output *output, const Topics *topics, size_t k, const RankedWord *best,
                       size_t count) {
    Buffer *buffer = output_buffer(output);
    if (topics->shares)
        buffer_format(buffer, "topic%zu\t%.4f\t", k + 1, topics->shares[k]);
    else
        buffer_format(buffer, "topic%zu\tNA\t", k + 1);
    put_word_list(output, topics, best, count);
    table_end_row(output);
}

static void write_rows(Output *output, const Topics *topics, size_t k, const RankedWord *best,
                       size_t count) {
    for (size_t i = 0; i < count; i++) {
        buffer_format(output_buffer(output), "topic%zu\t%zu\t", k + 1, i + 1);
        table_put_visible(output, names_text(&topics->words, best[i].word));
        table_put_real(output, matrix_row(&topics->probabilities, best[i].word)[k], DIGITS);
        table_put_real(output, best[i].score, DIGITS);
        table_end_row(output);
    }
}

static void write_words(Output *output, const char *path, int ranking, double lambda, size_t most,
                        bool row_a_word) {
    Topics topics = topics_read(path);
    WordLists lists = top_words_of_all(&topics, ranking, lambda, most);
    table_put_header(output,
                     row_a_word ? "topic\trank\tword\tprobability\tscore" : "topic\tshare\twords",
                     "", 0);
    for (size_t k = 0; k < topics.probabilities.columns; k++)
        (row_a_word ? write_rows : write_line)(output, &topics, k, word_list(&lists, k),
                                               lists.counts[k]);
    word_lists_free(&lists);
    topics_free(&topics);
}

int main(int argc, char **argv) {
    size_t most = 0;
    int ranking = BY_PROBABILITY;
    double lambda = USUAL_LAMBDA;
    bool row_a_word = false, documents = false;
    const char *counts = NULL;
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
        {0}};
    const Tool tool = {"tts-top",
                       "[TOPICS or RUN]",
                       "Show each topic's share and top words, or its typical documents.",
                       "tts-top -n 15 --by relevance topics.tsv.gz",
                       .options = options,
                       .most_operands = 1};
    Invocation call = parse_command_line(&tool, argc, argv);
    if (documents ? row_a_word : counts != NULL)
        fail_usage(documents ? "--long is for words, not --documents"
                             : "--counts goes with --documents");
    Output *output = output_open(call.output, OUTPUT_REPORT, call.plain);
    if (documents)
        write_typical_documents(call.inputs.items[0], counts, most ? most : USUAL_DOCUMENTS,
                                output);
    else
        write_words(output, call.inputs.items[0], ranking, lambda, most ? most : USUAL_WORDS,
                    row_a_word);
    output_close(output);
    invocation_free(&call);
    return 0;
}
