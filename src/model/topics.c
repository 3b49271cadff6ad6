#include "model/topics.h"

#include "base/log.h"

Names words_of_both(const Topics *first, const Topics *second) {
    Names words = {0};
    for (size_t j = 0; j < first->words.count; j++)
        names_add_from(&words, &first->words, j);
    for (size_t j = 0; j < second->words.count; j++)
        names_add_from(&words, &second->words, j);
    if (words.count == first->words.count + second->words.count)
        warning("the two sets of topics have no word in common");
    return words;
}

void topics_free(Topics *topics) {
    names_free(&topics->words);
    names_free(&topics->names);
    matrix_free(&topics->probabilities);
    free(topics->shares);
    free(topics->stability);
    free(topics->rule.pseudo_counts);
    stream_header_free(&topics->history);
}
