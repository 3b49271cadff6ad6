#include "filter/frequency.h"

static double as_documents(double limit, const WordTotals *totals) {
    return limit < 1 ? limit * (double)totals->documents : limit;
}

FilteredWords filter_words(const Names *words, const WordTotals *totals, const FrequencyLimits *filter) {
    double *counts = allocate(words->count, sizeof *counts);
    for (size_t j = 0; j < words->count; j++)
        counts[j] = (double)totals->words[j].count;
    FilteredWords kept = {.order = names_ranked(words, counts)};
    free(counts);
    for (size_t j = 0; j < words->count; j++) {
        WordTotal word = totals->words[kept.order[j]];
        if (word.count < filter->min_count)
            kept.too_rare++;
        else if ((double)word.documents < as_documents(filter->min_docs, totals))
            kept.too_narrow++;
        else if (filter->max_docs > 0 &&
                 (double)word.documents > as_documents(filter->max_docs, totals))
            kept.too_common++;
        else if (filter->max_words && kept.count == filter->max_words)
            kept.too_many++;
        else {
            kept.order[kept.count++] = kept.order[j];
            kept.tokens += word.count;
        }
    }
    return kept;
}
