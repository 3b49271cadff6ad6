#include "base/error.h"
#include "base/memory_budget.h"
#include "estimate/spectral/spectral.h"
#include "estimate/tuning.h"
#include "format/cloud.h"
#include "format/corpus_load.h"
#include "format/scree.h"
#include "model/topics.h"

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

static void write_cloud(Output *output, Spectrum *spectrum, const Gram *gram,
                        const CountsReader *reader, const char *command) {
    StreamHeader *header = &spectrum->cloud.header;
    stream_header_inherit(header, &reader->history);
    stream_header_add(header, "command", command);
    if (reader->thresholding.p > 0)
        stream_header_add_number(header, "cutoff", reader->thresholding.cutoff);
    if (gram->scale > 0)
        stream_header_add_number(header, "frequency-scale", gram->scale);
    stream_header_add_number(header, "novelty", gram->novelty);
    stream_header_add_numbers(header, "eigenvalues", spectrum->eigenvalues,
                              cloud_topic_count(&spectrum->cloud));
    cloud_write(&spectrum->cloud, NULL, output);
}

static size_t topic_count_of(const char *path) {
    Cloud cloud = cloud_read(path);
    size_t K = cloud_topic_count(&cloud);
    cloud_free(&cloud);
    return K;
}

int main(int argc, char **argv) {
    const size_t unset = SIZE_MAX;
    size_t K = unset; // 0 is auto
    SpectralOptions spectral;
    int divisor = DIVISOR_FIRST;
    const char *scree_name = NULL, *other_cloud = NULL;
    bool checks_K = false;
    const Option options[] = {
        {NULL, 'k', "K|auto", "the number of topics; auto takes the knee of the eigenvalues",
         .count = &K, .least = 1, .most = MOST_TOPICS, .or_auto = true, .fallback = "none"},
        {"k-from", 0, "FILE", "in place of -k, take the K of this cloud", .text = &other_cloud},
        {"divisor", 0, "first|mean|auto",
         "divide by the first eigenvector, or by the mean frequencies' projection on all K, for "
         "topics that share no words; auto takes the first only for deep counts",
         .choice = &divisor},
        {"scree-out", 0, "FILE", "also write the table of tts-scree", .text = &scree_name,
         .unrecorded = true},
        {"check-k", .help = "warn if K is well past the topics that stand above the noise",
         .flag = &checks_K, .fallback = "with --scree-out", .unrecorded = true},
        {.group = spectral_option_table(&spectral)},
        {0}};
    const Tool tool = {"tts-spectral", "-k K [COUNTS]...",
                       "Place each word as a point, by the K leading eigenvectors of the counts.",
                       "tts-threshold counts.gz | tts-spectral -k 8 -o cloud.tsv.gz",
                       .options = options};
    Invocation call = parse_command_line(&tool, argc, argv);
    require_distinct_input(&call, "--k-from", other_cloud);
    if (other_cloud && K != unset)
        fail_usage("give either -k or --k-from");
    if (other_cloud)
        K = topic_count_of(other_cloud);
    if (K == unset)
        fail_usage("-k is needed: the number of topics, or auto");
    // tts-fit gives --check-k where the scree is left to tts-scree, which shares these options.
    if (K && !scree_name && !checks_K)
        warn_if_given(&call, "--max-k", "without -k auto or --scree-out");
    if (scree_name || !checks_K)
        warn_of_ignored_cutoffs(&call, &spectral, scree_name);
    char *path = own_output_path(call.output),
         *scree_path = scree_name ? own_output_path(scree_name) : NULL;
    Output *outputs[] = {output_open(path, OUTPUT_TABLE, call.plain),
                         scree_name ? output_open(scree_path, OUTPUT_REPORT, call.plain) : NULL};

    CountsReader *reader = open_own_shards(&call.inputs);
    Corpus *corpus = corpus_load(reader, memory_budget(spectral.memory));
    Gram gram = open_gram(corpus, &reader->words, &spectral,
                          larger(K, K && !scree_name ? 0 : spectral.most_topics + 1));
    Scree scree = K ? (Scree){0} : find_scree(&gram, &spectral);
    warn_if_faint(&scree);
    Spectrum spectrum = spectral_cloud(&gram, &reader->words, K ? K : scree.K, divisor);
    summarise(&spectrum, &gram, !K, divisor);
    write_cloud(outputs[0], &spectrum, &gram, reader, call.command);
    if (scree_name || checks_K)
        output_finish(outputs[0]); // so that the next stage need not wait
    if (scree_name) {
        scree = K ? find_scree(&gram, &spectral) : scree;
        add_paper_estimates(&scree, &gram, &spectral, reader->thresholding.p);
        write_scree(outputs[1], &scree);
    }
    if (K && (checks_K || scree_name))
        warn_if_past_noise(&gram, &spectral, &scree, spectrum.eigenvalues, K);
    outputs_close(outputs, COUNT_OF(outputs));

    scree_free(&scree);
    free(scree_path);
    spectrum_free(&spectrum);
    close_gram(&gram);
    counts_close(reader);
    free(path);
    invocation_free(&call);
    return 0;
}
