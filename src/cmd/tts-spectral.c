#include "base/error.h"
#include "base/options.h"
#include "estimate/spectral.h"
#include "stream/corpus_load.h"
#include "stream/kind.h"

int main(int argc, char **argv) {
    size_t K = 0;
    GramOptions gram_options = {0};
    int divisor = DIVISOR_FIRST;
    const Option options[] = {
        {NULL, 'k', "K", "the number of topics", .count = &K, .least = 1, .most = MOST_TOPICS,
         .fallback = "none"},
        {"scale", 0, "S", "x", .real = &gram_options.scale, .most = 1},
        {"doc-weights", 0, "equal|capped", "x", .choice = &gram_options.document_weights},
        {"divisor", 0, "first|mean", "x", .choice = &divisor},
        {0}};
    const Tool tool = {"tts-spectral", "-k K [COUNTS]...",
                       "Place each word as a point, by the K leading eigenvectors of the counts.",
                       "tts-threshold counts.gz | tts-spectral -k 8 -o cloud.tsv.gz",
                       .options = options};
    Invocation call = parse_command_line(&tool, argc, argv);
    if (!K)
        fail_usage("-k is needed: the number of topics");
    Output *output = output_open(call.output, OUTPUT_TABLE, call.plain);
    CountsReader *reader = counts_open(call.inputs.items, call.inputs.count);
    Corpus *corpus = corpus_load(reader, NO_BUDGET);
    gram_plan_memory(corpus, K);
    Gram gram = gram_new(corpus, &gram_options);
    Spectrum spectrum = spectral_cloud(&gram, &reader->words, K, divisor);
    Metadata *metadata = &spectrum.cloud.metadata;
    metadata_inherit(metadata, &reader->history);
    metadata_add(metadata, "command", call.command);
    metadata_add_numbers(metadata, "eigenvalues", spectrum.eigenvalues, K);
    note("K=%zu, %zu words, %zu products, %zu dropped, faint %g", K, gram.size, spectrum.products,
         spectrum.dropped, spectrum.faint_share);
    cloud_write(&spectrum.cloud, NULL, output);
    output_close(output);
    spectrum_free(&spectrum);
    gram_free(&gram);
    corpus_free(corpus);
    counts_close(reader);
    invocation_free(&call);
    return 0;
}
