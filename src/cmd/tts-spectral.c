#include "base/error.h"
#include "cmd/spectral_options.h"
#include "estimate/spectral/spectral.h"
#include "stream/kind.h"
#include "stream/shards.h"

static const double TOLERABLE_FAINT_SHARE = 0.05;

static size_t choose_topic_count(Gram *gram, const SpectralOptions *options) {
    Scree scree = estimate_rank(gram, &options->gram, options->most_topics, options->seed);
    warn_if_faint(&scree);
    free(scree.values);
    return scree.K;
}

static void summarise(const Spectrum *spectrum, const Gram *gram, bool chosen, int divisor) {
    size_t K = cloud_topic_count(&spectrum->cloud);
    if (spectrum->faint_share > TOLERABLE_FAINT_SHARE)
        warning("the divisor all but vanishes on words that hold %.0f%% of the frequencies, as "
                "when topics share no words; try %s",
                100 * spectrum->faint_share,
                divisor == DIVISOR_FIRST ? "--divisor mean" : "a larger -k");
    note("K=%zu%s from %.0f documents and %zu words, in %zu products; dropped %zu word%s whose "
         "divisor is not positive",
         K, chosen ? " (chosen)" : "", gram->n, gram->size, spectrum->products, spectrum->dropped,
         plural(spectrum->dropped));
}

int main(int argc, char **argv) {
    const size_t unset = SIZE_MAX;
    size_t asked = unset;
    SpectralOptions spectral;
    int divisor = DIVISOR_FIRST;
    const Option options[] = {
        {NULL, 'k', "K|auto", "the number of topics; auto takes the knee of the eigenvalues",
         .count = &asked, .least = 1, .most = MOST_TOPICS, .or_auto = true, .fallback = "none"},
        {"divisor", 0, "first|mean",
         "divide by the first eigenvector, or by the mean frequencies' projection on all K, for "
         "topics that share no words",
         .choice = &divisor},
        {.group = spectral_option_table(&spectral)},
        {0}};
    const Tool tool = {"tts-spectral", "-k K [COUNTS]...",
                       "Place each word as a point, by the K leading eigenvectors of the counts.",
                       "tts-threshold counts.gz | tts-spectral -k 8 -o cloud.tsv.gz",
                       .options = options};
    Invocation call = parse_command_line(&tool, argc, argv);
    if (asked == unset)
        fail_usage("-k is needed: the number of topics, or auto");
    char *path = own_output_path(call.output);
    Output *output = output_open(path, OUTPUT_TABLE, call.plain);

    CountsReader *reader = open_own_shards(&call.inputs);
    Gram gram = load_gram(reader, &spectral, asked ? asked : spectral.most_topics + 1);
    size_t K = asked ? asked : choose_topic_count(&gram, &spectral);
    Spectrum spectrum = spectral_cloud(&gram, &reader->words, K, divisor);
    Metadata *metadata = &spectrum.cloud.metadata;
    metadata_inherit(metadata, &reader->history);
    metadata_add(metadata, "command", call.command);
    if (reader->thresholding.p > 0)
        metadata_add_number(metadata, "cutoff", reader->thresholding.cutoff);
    if (gram.scale > 0)
        metadata_add_number(metadata, "frequency-scale", gram.scale);
    metadata_add_numbers(metadata, "eigenvalues", spectrum.eigenvalues, K);
    summarise(&spectrum, &gram, !asked, divisor);
    cloud_write(&spectrum.cloud, NULL, output);
    output_close(output);

    spectrum_free(&spectrum);
    unload_gram(&gram);
    counts_close(reader);
    free(path);
    invocation_free(&call);
    return 0;
}
