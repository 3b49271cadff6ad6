#include "cmd/scree_table.h"

#include <math.h>

#include "stream/table_writer.h"

enum { DIGITS = 8 };

static double *singular_values(Gram *gram, size_t count) {
    Operator squared = uncorrected_operator(gram);
    double *values = leading_eigenvalues(&squared, &count);
    for (size_t i = 0; i < count; i++)
        values[i] = sqrt(fmax(values[i], 0));
    return values;
}

static void add_paper_estimates(Metadata *estimates, const Scree *scree, const double *singular,
                                const Gram *gram, double p, const SpectralOptions *options) {
    double cutoff = eigenvalue_cutoff(options->eigenvalue_constant, gram->n, p, gram->N);
    metadata_add_number(estimates, "eigenvalue-estimate",
                        (double)count_above(scree->values, scree->count, cutoff));
    metadata_add_number(estimates, "eigenvalue-cutoff", cutoff);
    cutoff = singular_value_cutoff(options->singular_constant, gram->n, p, gram->N);
    metadata_add_number(estimates, "singular-estimate",
                        (double)count_above(singular, scree->count, cutoff));
    metadata_add_number(estimates, "singular-cutoff", cutoff);
}

static void write_table(Output *output, const Metadata *estimates, const Scree *scree,
                        const double *singular) {
    metadata_format(estimates, 0, "# ", output_buffer(output));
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
    Metadata estimates = {0};
    metadata_add_number(&estimates, "auto", (double)scree->K);
    metadata_add_number(&estimates, "knee", (double)scree->knee);
    metadata_add(&estimates, "faint", scree->faint ? "yes" : "no");
    metadata_add_number(&estimates, "noise", scree->noise);
    metadata_add_number(&estimates, "above-noise", (double)scree->above_noise);
    // The paper's cutoffs are on the scale of its own G, and mean nothing on another.
    bool is_papers = options->gram.scale == 0 && options->gram.document_weights == WEIGHTS_EQUAL;
    double *singular = is_papers ? singular_values(gram, scree->count) : NULL;
    if (is_papers)
        add_paper_estimates(&estimates, scree, singular, gram,
                            fmax(reader->thresholding.p, (double)gram->size), options);
    write_table(output, &estimates, scree, singular);
    metadata_free(&estimates);
    free(singular);
}
