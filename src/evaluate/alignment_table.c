#include "evaluate/alignment.h"

#include <math.h>

#include "evaluate/top_words.h"
#include "stream/table_writer.h"

enum { DIGITS = 7, WORDS = 4 };

static void write_topic(const Alignment *alignment, size_t m, size_t k, Output *output) {
    const Fit *fit = &alignment->fits[m];
    const AlignedTopic *topic = &alignment->topics[m][k];
    table_put_name(output, "topic");
    table_put_reals(output,
                    (double[]){(double)fit->K, (double)k + 1, NAN, NAN, fit->masses[k], NAN, NAN,
                               topic->path + 1, topic->coherence, topic->refinement},
                    10, DIGITS);
    RankedWord best[WORDS];
    put_word_list(output, &fit->topics, best,
                  top_words(&fit->topics, k, BY_RELEVANCE, USUAL_LAMBDA, best, WORDS));
    table_end_row(output);
}

static void write_edges(const Alignment *alignment, size_t m, size_t later, Output *output) {
    const Edges *edges = edges_between(alignment, m, later);
    size_t from = alignment->fits[m].K, to = alignment->fits[later].K;
    for (size_t k = 0, at = 0; k < from; k++)
        for (size_t l = 0; l < to; l++, at++) {
            table_put_name(output, "edge");
            table_put_reals(output,
                            (double[]){(double)from, (double)k + 1, (double)to, (double)l + 1,
                                       edges->weight.values[at], edges->out.values[at],
                                       edges->in.values[at], NAN, NAN, NAN, NAN},
                            11, DIGITS);
            table_end_row(output);
        }
}

void alignment_write(const Alignment *alignment, Output *output) {
    table_put_header(
        output,
        "kind\tK\ttopic\tto_K\tto_topic\tweight\tout\tin\tpath\tcoherence\trefinement\twords", "",
        0);
    for (size_t m = 0; m < alignment->count; m++)
        for (size_t k = 0; k < alignment->fits[m].K; k++)
            write_topic(alignment, m, k, output);
    for (size_t m = 0; m < alignment->count; m++)
        for (size_t later = m + 1; later < alignment->count; later++)
            write_edges(alignment, m, later, output);
}
