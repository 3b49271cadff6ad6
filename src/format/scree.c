#include "format/scree.h"

#include <math.h>

#include "base/memory_budget.h"
#include "format/kind.h"
#include "format/shards.h"
#include "numeric/random.h"
#include "table/table_writer.h"

// What tts-spectral and tts-scree share: their options, and getting from counts to G.

enum { PRECISION_FULL, PRECISION_ROUGH };

const Option *spectral_option_table(SpectralOptions *options) {
    *options = (SpectralOptions){
        .most_topics = USUAL_MOST_TOPICS, .eigenvalue_constant = 8, .singular_constant = 4};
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

Gram load_gram(CountsReader *reader, const SpectralOptions *options, size_t eigenvectors) {
    Corpus *corpus = corpus_load(reader, memory_budget(options->memory));
    bool rough = options->precision == PRECISION_ROUGH;
    gram_plan_memory(corpus, eigenvectors, rough);
    if (corpus_spooled_bytes(corpus))
        detail("%.1f MB of documents are on the spool", (double)corpus_spooled_bytes(corpus) / 1e6);
    Gram gram = gram_new(corpus, &options->gram);
    gram.rough_keys = rough ? name_keys(&reader->words, NULL, 0) : NULL;
    return gram;
}

void unload_gram(Gram *gram) {
    corpus_free(gram->corpus);
    free(gram->rough_keys);
    gram_free(gram);
}

void warn_if_faint(const Scree *scree) {
    if (scree->faint)
        warning("the knee at K=%zu is faint: the eigenvalues fall smoothly there, so try other "
                "values of K too",
                scree->K);
}

enum { DIGITS = 8 };

static double *singular_values(Gram *gram, size_t count) {
    Operator squared = uncorrected_operator(gram);
    double *values = leading_eigenvalues(&squared, &count);
    for (size_t i = 0; i < count; i++)
        values[i] = sqrt(fmax(values[i], 0));
    return values;
}

static void add_paper_estimates(StreamHeader *estimates, const Scree *scree, const double *singular,
                                const Gram *gram, double p, const SpectralOptions *options) {
    double cutoff = eigenvalue_cutoff(options->eigenvalue_constant, gram->n, p, gram->N);
    stream_header_add_number(estimates, "eigenvalue-estimate",
                             (double)count_above(scree->values, scree->count, cutoff));
    stream_header_add_number(estimates, "eigenvalue-cutoff", cutoff);
    cutoff = singular_value_cutoff(options->singular_constant, gram->n, p, gram->N);
    stream_header_add_number(estimates, "singular-estimate",
                             (double)count_above(singular, scree->count, cutoff));
    stream_header_add_number(estimates, "singular-cutoff", cutoff);
}

static void write_table(Output *output, const StreamHeader *estimates, const Scree *scree,
                        const double *singular) {
    stream_header_format(estimates, 0, "# ", output_buffer(output));
    table_put_header(output, "k\teigenvalue\tsingular", "", 0);
    for (size_t i = 0; i < scree->count; i++) {
        table_put_count(output, i + 1);
        table_put_reals(output, (double[]){scree->values[i], singular ? singular[i] : NAN}, 2,
                        DIGITS);
        table_end_row(output);
    }
}

void write_scree(Output *output, const Scree *scree, Gram *gram, const SpectralOptions *options,
                 const CountsReader *reader) {
    StreamHeader estimates = {0};
    stream_header_add_number(&estimates, "auto", (double)scree->K);
    stream_header_add_number(&estimates, "knee", (double)scree->knee);
    stream_header_add(&estimates, "faint", scree->faint ? "yes" : "no");
    stream_header_add_number(&estimates, "noise", scree->noise);
    stream_header_add_number(&estimates, "above-noise", (double)scree->above_noise);
    // The paper's cutoffs are on the scale of its own G, and mean nothing on another.
    bool is_papers = options->gram.scale == 0 && options->gram.document_weights == WEIGHTS_EQUAL;
    double *singular = is_papers ? singular_values(gram, scree->count) : NULL;
    if (is_papers)
        add_paper_estimates(&estimates, scree, singular, gram,
                            fmax(reader->thresholding.p, (double)gram->size), options);
    write_table(output, &estimates, scree, singular);
    stream_header_free(&estimates);
    free(singular);
}
