#include "model/topics.h"

void topics_free(Topics *topics) {
    names_free(&topics->words);
    matrix_free(&topics->probabilities);
    free(topics->shares);
    free(topics->rule.pseudo_counts);
    stream_header_free(&topics->history);
}
