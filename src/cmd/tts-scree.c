#include "format/scree.h"
#include "format/shards.h"

int main(int argc, char **argv) {
    SpectralOptions spectral;
    const Tool tool = {"tts-scree", "[COUNTS]...",
                       "Show the leading eigenvalues, and each estimate of the number of topics.",
                       "tts-threshold counts.gz | tts-scree | tts-plot",
                       .options = spectral_option_table(&spectral)};
    Invocation call = parse_command_line(&tool, argc, argv);
    char *path = own_output_path(call.output);
    Output *output = output_open(path, OUTPUT_REPORT, call.plain);

    CountsReader *reader = open_own_shards(&call.inputs);
    Gram gram = load_gram(reader, &spectral, spectral.most_topics + 1);
    Scree scree = estimate_rank(&gram, &spectral.gram, spectral.most_topics, spectral.seed);
    warn_if_faint(&scree);
    note("K=%zu: the knee is at %zu, and %zu of %zu eigenvalues are above the noise", scree.K,
         scree.knee, scree.above_noise, scree.count);
    write_scree(output, &scree, &gram, &spectral, reader);
    output_close(output);

    free(scree.values);
    unload_gram(&gram);
    counts_close(reader);
    free(path);
    invocation_free(&call);
    return 0;
}
