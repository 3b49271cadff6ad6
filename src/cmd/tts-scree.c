#include "base/memory_budget.h"
#include "format/corpus_load.h"
#include "format/scree.h"

int main(int argc, char **argv) {
    SpectralOptions spectral;
    const Tool tool = {"tts-scree", "[COUNTS]...",
                       "Show the leading eigenvalues, and each estimate of the number of topics.",
                       "tts-threshold counts.gz | tts-scree | tts-plot",
                       .options = spectral_option_table(&spectral)};
    Invocation call = parse_command_line(&tool, argc, argv);
    warn_of_ignored_cutoffs(&call, &spectral, true);
    char *path = own_output_path(call.output);
    Output *output = output_open(path, OUTPUT_REPORT, call.plain);

    CountsReader *reader = open_own_shards(&call.inputs);
    Corpus *corpus = corpus_load(reader, memory_budget(spectral.memory));
    Gram gram = open_gram(corpus, &reader->words, &spectral, spectral.most_topics + 1);
    Scree scree = find_scree(&gram, &spectral);
    warn_if_faint(&scree);
    note("K=%zu: the knee is at %zu, and %zu of %zu eigenvalues are above the noise", scree.K,
         scree.knee, scree.above_noise, scree.count);
    add_paper_estimates(&scree, &gram, &spectral, reader->thresholding.p);
    write_scree(output, &scree);
    output_close(output);

    scree_free(&scree);
    close_gram(&gram);
    counts_close(reader);
    free(path);
    invocation_free(&call);
    return 0;
}
