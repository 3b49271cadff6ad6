#include "analyse/measures/measures.h"

#include <gsl/gsl_sort_double.h>
#include <gsl/gsl_statistics_double.h>
#include <inttypes.h>
#include <math.h>

#include "analyse/measures/coherence.h"
#include "analyse/measures/document_gains.h"
#include "analyse/measures/halves.h"
#include "analyse/measures/label_agreement.h"
#include "analyse/measures/perplexity.h"
#include "analyse/measures/sweep.h"
#include "base/error.h"
#include "base/path.h"
#include "format/profiles.h"
#include "format/run_folder.h"
#include "format/topics.h"
#include "table/table_writer.h"

enum { DIGITS = 7 };

typedef struct Evaluation Evaluation;

typedef struct {
    const char *name, *operands;
    void (*run)(const Evaluation *evaluation);
    const char *in_run[2]; // the file that a run folder stands for, for each of the operands
    const char *options;   // those of MEASURE_OPTIONS that it heeds
    bool takes_one_run;    // a run folder alone stands for both files
    Comparison comparison; // for those that compare topics
} Measure;

struct Evaluation {
    const Measure *measure;
    const MeasureOptions *options;
    const char *files[2], *train; // with each run folder replaced by its file
    const char *last_operand;     // as it was given
    Output *output;
};

static void begin_figures(Output *output) {
    table_put_header(output, "measure\tvalue", "", 0);
}

static void put_figure(Output *output, const char *name, double value) {
    table_put_visible(output, name);
    table_put_real(output, value, DIGITS);
    table_end_row(output);
}

// The row is called TOPIC:NAME, or with a `partner`, TOPIC:PARTNER:NAME.
static void put_topic_figure(Output *output, const char *topic, const char *partner,
                             const char *name, double value) {
    Buffer whole = {0};
    buffer_format(&whole, "%s:%s%s%s", topic, partner ? partner : "", partner ? ":" : "", name);
    put_figure(output, buffer_text(&whole), value);
    buffer_free(&whole);
}

static void put_figures_by_topic(Output *output, const char *name, const double *values,
                                 const Names *topics) {
    for (size_t k = 0; k < topics->count; k++)
        put_topic_figure(output, names_text(topics, k), NULL, name, values[k]);
}

static void measure_two_fits(const Evaluation *evaluation) {
    const char *name = evaluation->measure->name;
    Topics first = profiles_read(evaluation->files[0]),
           second = profiles_read(evaluation->files[1]);
    bool is_catalogue = first.names.count != second.names.count;
    Matches matches = (is_catalogue ? nearest_topics : match_topics)(
        &first, &second, evaluation->measure->comparison);
    if (is_catalogue)
        note("each of %zu topics has its nearest among %zu, which several may share",
             first.names.count, second.names.count);
    begin_figures(evaluation->output);
    put_figure(evaluation->output, name, mean_score(&matches));
    for (size_t k = 0; (is_catalogue || evaluation->options->by_topic) && k < matches.K; k++)
        put_topic_figure(evaluation->output, names_text(&first.names, k),
                         names_text(&second.names, matches.partners[k]), name, matches.scores[k]);
    matches_free(&matches);
    topics_free(&first);
    topics_free(&second);
}

// The topics of the run folder whose counts are halved, if they are as many as the halves will
// have; otherwise none.
static Topics topics_of_halved_run(const Evaluation *evaluation) {
    const MeasureOptions *options = evaluation->options;
    const char *run = evaluation->last_operand;
    char *path =
        options->by_topic && !options->fit && is_folder(run) ? file_in(run, RUN_TOPICS) : NULL;
    Topics topics = path ? topics_read(path) : (Topics){0};
    free(path);
    if (topics.probabilities.columns == options->K)
        return topics;
    topics_free(&topics);
    return (Topics){0};
}

static void put_halvings(Output *output, const char *name, Halvings *halvings, size_t count,
                         const Names *topics) {
    static const char *const quartiles[] = {"q1", "median", "q3"};
    gsl_sort(halvings->means, 1, count);
    begin_figures(output);
    put_figure(output, name, gsl_stats_mean(halvings->means, 1, count));
    for (size_t q = 0; q < COUNT_OF(quartiles); q++)
        put_figure(
            output, quartiles[q],
            gsl_stats_quantile_from_sorted_data(halvings->means, 1, count, (double)(q + 1) / 4));
    put_figures_by_topic(output, name, halvings->by_topic, topics);
}

static void measure_split_halves(const Evaluation *evaluation) {
    const MeasureOptions *options = evaluation->options;
    Buffer fit = {0};
    if (options->fit)
        buffer_add_text(&fit, options->fit);
    else
        buffer_format(&fit, "tts-fit -q -k %zu%s -o -", options->K,
                      options->paper ? " --paper" : "");
    Topics whole = topics_of_halved_run(evaluation);
    CountsReader *reader = counts_open(evaluation->files, 1);
    Halvings halvings =
        compare_halves(reader, &(HalvingPlan){buffer_text(&fit), evaluation->measure->comparison,
                                              options->splits, options->seed, options->by_topic,
                                              whole.words.count ? &whole : NULL});
    if (!whole.names.count)
        whole.names = default_topic_names(halvings.K);
    put_halvings(evaluation->output, evaluation->measure->name, &halvings, options->splits,
                 &whole.names);
    note("%zu halvings of %" PRIu64 " documents, each half fitted by: %s", options->splits,
         reader->documents, fit.bytes);
    halvings_free(&halvings);
    counts_close(reader);
    topics_free(&whole);
    buffer_free(&fit);
}

static Topics read_smoothed(const Evaluation *evaluation) {
    Topics topics = topics_read(evaluation->files[0]),
           smoothed = smoothed_topics(&topics, evaluation->train);
    topics_free(&topics);
    return smoothed;
}

static void measure_labels(const Evaluation *evaluation) {
    Topics smoothed = evaluation->train ? read_smoothed(evaluation) : (Topics){0};
    Weights weights = evaluation->train ? scoring_weights(&smoothed, evaluation->train)
                                        : weights_read(evaluation->files[0], NULL);
    MetadataOptions meta_options =
        metadata_options_for(&evaluation->options->meta_options, &weights.history);
    char *folder = folder_of(evaluation->files[0]),
         *own_table =
             !evaluation->train && strcmp(base_name(evaluation->files[0]), RUN_WEIGHTS) == 0
                 ? file_in(folder, RUN_METADATA)
                 : NULL;
    meta_options.own_table = own_table;
    Labels labels = labels_for(evaluation->files[1], &meta_options, evaluation->options->by,
                               &weights.documents);
    free(own_table);
    free(folder);
    LabelAgreement agreement = label_agreement(&weights, &labels);
    begin_figures(evaluation->output);
    put_figure(evaluation->output, "nmi", agreement.mutual_information);
    put_figure(evaluation->output, "D", agreement.distance);
    put_figure(evaluation->output, "S", agreement.mean_similarity);
    for (size_t l = 0; l < labels.labels.count; l++) {
        if (isnan(agreement.similarities[l]))
            continue;
        Buffer name = {0};
        buffer_format(&name, "S:%s", names_text(&labels.labels, l));
        put_figure(evaluation->output, buffer_text(&name), agreement.similarities[l]);
        buffer_free(&name);
    }
    note("%zu of %zu documents have both weights and a label", agreement.documents,
         weights.documents.count);
    free(agreement.similarities);
    weights_free(&weights);
    topics_free(&smoothed);
    labels_free(&labels);
}

static void measure_perplexity(const Evaluation *evaluation) {
    Topics smoothed = read_smoothed(evaluation);
    Completion completion =
        complete_documents(&smoothed, evaluation->files[1], evaluation->options->seed);
    if (!completion.scored)
        fail("%s has too few known words to score", evaluation->files[1]);
    begin_figures(evaluation->output);
    put_figure(evaluation->output, "perplexity", completion.perplexity);
    note("scored %" PRIu64 " tokens; skipped %" PRIu64 " that are not in %s", completion.scored,
         completion.unknown,
         evaluation->train
             ? "the training counts"
             : "the topics (--train makes fits of different vocabularies comparable)");
    topics_free(&smoothed);
}

static void measure_coherence(const Evaluation *evaluation) {
    const MeasureOptions *options = evaluation->options;
    static const char *const names[] = {[NPMI] = "npmi", [UMASS] = "umass"};
    Topics topics = topics_read(evaluation->files[0]);
    CountsReader *reader = counts_open(evaluation->files + 1, 1);
    Matrix scores = topic_coherence(&topics, reader, options->words, options->epsilon);
    begin_figures(evaluation->output);
    for (size_t m = 0; m < COUNT_OF(names); m++)
        put_figure(evaluation->output, names[m], mean_coherence(&scores, m));
    for (size_t m = 0; options->by_topic && m < COUNT_OF(names); m++)
        put_figures_by_topic(evaluation->output, names[m], matrix_row(&scores, m), &topics.names);
    matrix_free(&scores);
    counts_close(reader);
    topics_free(&topics);
}

static void measure_documents(const Evaluation *evaluation) {
    Topics topics = topics_read(evaluation->files[0]);
    CountsReader *reader = counts_open(evaluation->files + 1, 1);
    write_document_gains(evaluation->output, reader, &topics);
    counts_close(reader);
    topics_free(&topics);
}

static const Measure MEASURES[] = {
    {"l1",
     "TOPICS TOPICS",
     measure_two_fits,
     {RUN_TOPICS, RUN_TOPICS},
     "--by-topic",
     .comparison = BY_L1},
    {"resolution",
     "TOPICS TOPICS, or -k K COUNTS",
     measure_two_fits,
     {RUN_TOPICS, RUN_TOPICS},
     "--by-topic",
     .comparison = BY_RESOLUTION},
    {"stability",
     "TOPICS TOPICS, or -k K COUNTS",
     measure_two_fits,
     {RUN_TOPICS, RUN_TOPICS},
     "--by-topic",
     .comparison = BY_STABILITY},
    {"labels",
     "WEIGHTS LABELS",
     measure_labels,
     {RUN_WEIGHTS, RUN_METADATA},
     "--train",
     .takes_one_run = true},
    {"perplexity",
     "TOPICS COUNTS",
     measure_perplexity,
     {RUN_TOPICS, RUN_COUNTS},
     .options = "--train|--seed"},
    {"coherence",
     "TOPICS COUNTS",
     measure_coherence,
     {RUN_TOPICS, RUN_COUNTS},
     "--by-topic|-n|--epsilon",
     .takes_one_run = true},
    {"documents",
     "RUN [COUNTS]",
     measure_documents,
     {RUN_TOPICS, RUN_COUNTS},
     "",
     .takes_one_run = true},
};

static Measure on_halves(const Measure *measure) {
    return (Measure){measure->name,
                     "COUNTS",
                     measure_split_halves,
                     {RUN_COUNTS},
                     "--by-topic|-k|--paper|--fit|--halvings|--seed",
                     .comparison = measure->comparison};
}

static Measure choose_measure(const char *name, const MeasureOptions *options) {
    for (size_t i = 0; i < COUNT_OF(MEASURES); i++) {
        Measure measure = MEASURES[i];
        if (strcmp(name, measure.name) != 0)
            continue;
        if (options->train && measure.run == measure_labels)
            measure.in_run[0] = RUN_TOPICS;
        bool can_halve = measure.comparison == BY_RESOLUTION || measure.comparison == BY_STABILITY;
        return can_halve && (options->K || options->fit) ? on_halves(&measure) : measure;
    }
    fail_usage("the first argument must be a measure: l1, resolution, stability, labels, "
               "perplexity, coherence, documents or sweep");
}

// The options that only some measures heed.
static const char *const MEASURE_OPTIONS[] = {
    "--by-topic", "-k", "--paper", "--fit", "--halvings", "--seed", "--train", "-n", "--epsilon"};

static void warn_of_ignored_options(const Invocation *call, const Measure *measure,
                                    const MeasureOptions *options) {
    Buffer why = {0};
    buffer_format(&why, "by %s %s", measure->name, measure->operands);
    why.size = strcspn(buffer_text(&why), ",");
    for (size_t i = 0; i < COUNT_OF(MEASURE_OPTIONS); i++)
        if (choice_position(measure->options, MEASURE_OPTIONS[i]) < 0)
            warn_if_given(call, MEASURE_OPTIONS[i], buffer_text(&why));
    if (options->fit && choice_position(measure->options, "--fit") >= 0)
        warn_if_given(call, "-k|--paper", "with --fit, whose command is run as it is");
    buffer_free(&why);
}

// The first file may be left out, for standard input. The caller frees `files`.
static void find_files(const Measure *measure, const TextList *operands, char *files[2]) {
    size_t count = measure->in_run[1] ? 2 : 1;
    const char *given[] = {"-", "-"};
    if (operands->count > count || operands->count + 1 < count)
        fail_usage("%s takes %s", measure->name, measure->operands);
    for (size_t i = 0; i < operands->count; i++)
        given[count - operands->count + i] = operands->items[i];
    if (measure->takes_one_run && operands->count == 1 && is_folder(given[1]))
        given[0] = given[1];
    if (count == 2 && strcmp(given[0], "-") == 0 && strcmp(given[1], "-") == 0)
        fail_usage("only one file can be standard input");
    for (size_t i = 0; i < count; i++)
        files[i] = file_or_in_run(given[i], measure->in_run[i]);
}

static void run_measure(const Invocation *call, const char *name, const TextList *operands,
                        const MeasureOptions *options) {
    Measure measure = choose_measure(name, options);
    char *files[2] = {0};
    find_files(&measure, operands, files);
    warn_of_ignored_options(call, &measure, options);
    char *train = options->train ? file_or_in_run(options->train, RUN_COUNTS) : NULL;
    Output *output = output_open(call->output, OUTPUT_REPORT, call->plain);
    const char *last = operands->count ? operands->items[operands->count - 1] : "-";
    measure.run(&(Evaluation){&measure, options, {files[0], files[1]}, train, last, output});
    output_close(output);
    free(files[0]);
    free(files[1]);
    free(train);
}

static void run_sweep(const Invocation *call, const TextList *runs, const MeasureOptions *options) {
    for (size_t i = 0; i < runs->count; i++)
        if (!is_folder(runs->items[i]))
            fail_usage("sweep takes run folders, and %s is none", runs->items[i]);
    if (!runs->count || options->K)
        fail_usage("sweep takes run folders, each of which has its own K");
    warn_of_ignored_options(
        call, &(Measure){"sweep", "RUN...", .options = "--paper|--fit|--seed|-n"}, options);
    const char *usual = options->paper ? "tts-fit -q --paper -o -" : "tts-fit -q -o -";
    Output *output = output_open(call->output, OUTPUT_REPORT, call->plain);
    compare_sweep(
        runs, &(SweepOptions){options->fit ? options->fit : usual, options->seed, options->words},
        output);
    output_close(output);
}

void evaluate_fit(const Invocation *call, const MeasureOptions *options) {
    const char *name = call->inputs.items[0];
    TextList operands = {call->inputs.items + 1, call->inputs.count - 1};
    if (options->by && strcmp(name, "labels") != 0)
        fail_usage("--by goes with the measure labels");
    check_metadata_options(&options->meta_options, strcmp(name, "labels") == 0);
    if (strcmp(name, "sweep") == 0)
        run_sweep(call, &operands, options);
    else
        run_measure(call, name, &operands, options);
}
