#include "estimate/spectral/options.h"

#include <string.h>

#include "base/log.h"
#include "base/memory_budget.h"
#include "estimate/tuning.h"
#include "model/topics.h"
#include "numeric/random.h"

const Option *spectral_option_table(SpectralOptions *options) {
    *options = (SpectralOptions){.most_topics = USUAL_MOST_TOPICS,
                                 .eigenvalue_constant = PAPER_EIGENVALUE_CONSTANT,
                                 .singular_constant = PAPER_SINGULAR_CONSTANT};
    const Option table[COUNT_OF(options->table)] = {
        {"scale", 0, "S|auto",
         "multiply each word's row by its frequency to the power -S; 0.5 is Topic-SCORE, and auto "
         "takes less as the counts grow",
         .real = &options->gram.scale, .most = 1, .or_auto = true, .automatic = AUTOMATIC_SCALE},
        {"doc-weights", 0, "equal|capped",
         "weigh documents alike, or by their length up to the median",
         .choice = &options->gram.document_weights},
        {"precision", 0, "full|rough",
         "of the eigenvectors: eight digits, or the two or three that a plot or a start for "
         "refinement needs",
         .choice = &options->precision},
        {"max-k", 0, "K", "the most topics to consider in estimating K",
         .count = &options->most_topics, .least = 1, .most = MOST_TOPICS},
        {"seed", 0, "N", "of the shuffle that shows the level of the noise",
         .count = &options->seed},
        {"eigenvalue-constant", 0, "C",
         "in the scree, the paper's cutoff C log(p') sqrt(n log(p') / N), where p' = max(n, p)",
         .real = &options->eigenvalue_constant},
        {"singular-constant", 0, "C", "in the scree, the paper's cutoff C sqrt(n log(n + p) / N)",
         .real = &options->singular_constant},
        memory_option(&options->memory),
        {0}};
    return memcpy(options->table, table, sizeof table);
}

void warn_of_ignored_cutoffs(const Invocation *call, const SpectralOptions *options,
                             bool writes_scree) {
    if (!writes_scree || !has_paper_gram(options))
        warn_if_given(call, "--eigenvalue-constant|--singular-constant",
                      writes_scree ? "with --scale or --doc-weights capped"
                                   : "without --scree-out");
}

Gram open_gram(Corpus *corpus, const Names *words, const SpectralOptions *options,
               size_t eigenvectors) {
    bool rough = options->precision == PRECISION_ROUGH;
    gram_plan_memory(corpus, eigenvectors, rough);
    if (corpus_spooled_bytes(corpus))
        detail("%.1f MB of documents are on the spool", (double)corpus_spooled_bytes(corpus) / 1e6);
    Gram gram = gram_new(corpus, &options->gram);
    gram.rough_keys = rough ? name_keys(words, NULL, 0) : NULL;
    return gram;
}

void close_gram(Gram *gram) {
    corpus_free(gram->corpus);
    free(gram->rough_keys);
    gram_free(gram);
}
