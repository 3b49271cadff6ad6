#include <math.h>

#include "cmd/spectral_options.h"
#include "stream/shards.h"
#include "stream/table_writer.h"

enum { DIGITS = 8 };

typedef struct {
    double eigenvalue, singular_value;
} Constants;

static double *singular_values(Gram *gram, size_t count) {
    Operator squared = uncorrected_operator(gram);
    double *values = leading_eigenvalues(&squared, &count);
    for (size_t i = 0; i < count; i++)
        values[i] = sqrt(fmax(values[i], 0));
    return values;
}

static void add_paper_estimates(Metadata *estimates, const Scree *scree, const double *singular,
                                const Gram *gram, double p, Constants constants) {
    double cutoff = eigenvalue_cutoff(constants.eigenvalue, gram->n, p, gram->N);
    metadata_add_number(estimates, "eigenvalue-estimate",
                        (double)count_above(scree->values, scree->count, cutoff));
    metadata_add_number(estimates, "eigenvalue-cutoff", cutoff);
    cutoff = singular_value_cutoff(constants.singular_value, gram->n, p, gram->N);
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

int main(int argc, char **argv) {
    SpectralOptions spectral;
    Constants constants = {8, 4};
    const Option options[] = {
        {.group = spectral_option_table(&spectral)},
        {"eigenvalue-constant", 0, "C",
         "in the paper's cutoff C log(p') sqrt(n log(p') / N), where p' = max(n, p)",
         .real = &constants.eigenvalue},
        {"singular-constant", 0, "C", "in the paper's cutoff C sqrt(n log(n + p) / N)",
         .real = &constants.singular_value},
        {0}};
    const Tool tool = {"tts-scree", "[COUNTS]...",
                       "Show the leading eigenvalues, and each estimate of the number of topics.",
                       "tts-threshold counts.gz | tts-scree | tts-plot", .options = options};
    Invocation call = parse_command_line(&tool, argc, argv);
    char *path = own_output_path(call.output);
    Output *output = output_open(path, OUTPUT_REPORT, call.plain);

    CountsReader *reader = open_own_shards(&call.inputs);
    Gram gram = load_gram(reader, &spectral, spectral.most_topics + 1);
    Scree scree = estimate_rank(&gram, &spectral.gram, spectral.most_topics, spectral.seed);
    Metadata estimates = {0};
    metadata_add_number(&estimates, "auto", (double)scree.K);
    metadata_add_number(&estimates, "knee", (double)scree.knee);
    metadata_add(&estimates, "faint", scree.faint ? "yes" : "no");
    metadata_add_number(&estimates, "noise", scree.noise);
    metadata_add_number(&estimates, "above-noise", (double)scree.above_noise);
    // The paper's cutoffs are on the scale of its own G, and mean nothing on another.
    bool is_papers = spectral.gram.scale == 0 && spectral.gram.document_weights == WEIGHTS_EQUAL;
    double *singular = is_papers ? singular_values(&gram, scree.count) : NULL;
    if (is_papers)
        add_paper_estimates(&estimates, &scree, singular, &gram,
                            fmax(reader->thresholding.p, (double)gram.size), constants);
    warn_if_faint(&scree);
    note("K=%zu: the knee is at %zu, and %zu of %zu eigenvalues are above the noise", scree.K,
         scree.knee, scree.above_noise, scree.count);
    write_table(output, &estimates, &scree, singular);
    output_close(output);

    metadata_free(&estimates);
    free(singular);
    free(scree.values);
    unload_gram(&gram);
    counts_close(reader);
    free(path);
    invocation_free(&call);
    return 0;
}
