#include "cmd/top_table.h"

#include "stream/table_writer.h"

enum { DIGITS = 6 };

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

void write_top_words(Output *output, const Topics *topics, int ranking, double lambda, size_t most,
                     bool row_a_word) {
    WordLists lists = top_words_of_all(topics, ranking, lambda, most);
    table_put_header(output,
                     row_a_word ? "topic\trank\tword\tprobability\tscore" : "topic\tshare\twords",
                     "", 0);
    for (size_t k = 0; k < topics->probabilities.columns; k++)
        (row_a_word ? write_rows : write_line)(output, topics, k, word_list(&lists, k),
                                               lists.counts[k]);
    word_lists_free(&lists);
}
