#include "report/report.h"

#include "analyse/effects/refit_variance.h"
#include "analyse/markers/top_words.h"
#include "base/error.h"
#include "base/path.h"
#include "base/threads.h"
#include "format/cloud.h"
#include "format/run_folder.h"
#include "format/stability.h"
#include "format/topics.h"
#include "numeric/matrix.h"
#include "report/assets.h"
#include "report/json.h"
#include "report/sections.h"

// The files of a run that the page is made from.
enum { TOPICS, WEIGHTS, COUNTS, CLOUD, SCREE, FILES };

// Each part of the page's data is made on whichever thread is free, in a buffer of its own. The
// rankings come first.
enum { MARKERS = RANKINGS, MAP, POINTS, DOCUMENTS, EIGENVALUES, PARTS };

typedef struct {
    const ReportPlan *plan;
    char *paths[FILES];       // NULL for a file that the run lacks
    const char *refitted_run; // the folder, if its refits widen the intervals; or NULL
    Topics topics;
    Names names; // of the topics, for the reader of the weights, which does not wait for them
    DocumentSummary summary;
    Cloud cloud;
    Buffer parts[PARTS];
} Run;

// `loss` is what the page lacks without the file.
static const struct {
    const char *name, *loss;
} RUN_FILES[FILES] = {
    {RUN_TOPICS, "nothing"},
    {RUN_WEIGHTS, "no markers, no typical documents and no structure plot"},
    {RUN_COUNTS, "no markers, no frequencies, and no lengths to rank typical documents by"},
    {RUN_CLOUD, "no cloud"},
    {RUN_SCREE, "no eigenvalues"}};

static void find_files(Run *run) {
    const ReportPlan *plan = run->plan;
    const char *folder = plan->folders.items[0],
               *given[FILES] = {[COUNTS] = plan->counts, [SCREE] = plan->scree};
    require_one_fit(folder);
    run->paths[TOPICS] = file_or_in_run(folder, RUN_FILES[TOPICS].name);
    for (size_t i = WEIGHTS; i < FILES; i++)
        run->paths[i] = given[i] ? file_or_in_run(given[i], RUN_FILES[i].name)
                                 : file_in(folder, RUN_FILES[i].name);
    if (plan->grouping && !run->paths[WEIGHTS])
        fail("%s has no " RUN_WEIGHTS " for the labels to group", folder);
}

// Topics that were cut or merged are fewer than the cloud's vertices.
static void check_cloud(const Run *run) {
    size_t K = cloud_topic_count(&run->cloud), own = run->topics.names.count;
    if (K < own || (K > own && has_default_names(&run->topics.names) &&
                    !command_of(&run->topics.history, "tts-rename")))
        fail("%s is a cloud for %zu topics, but the run has %zu", run->paths[CLOUD], K, own);
}

static void make_part(Run *run, int part) {
    Buffer *json = &run->parts[part];
    DocumentSummary *summary = &run->summary;
    if (part < RANKINGS) {
        add_ranking(json, &run->topics, part);
    } else if (part == MARKERS && summary->K && summary->counts) {
        add_markers(json, summary, &run->topics);
    } else if (part == MAP) {
        add_map(json, &run->topics);
    } else if (part == POINTS && run->paths[CLOUD]) {
        check_cloud(run);
        add_cloud(json, &run->cloud, &run->topics);
    } else if (part == DOCUMENTS) {
        double cutoff = 0;
        stream_header_numbers(&run->cloud.header, "cutoff", &cutoff, 1);
        if (summary->counts)
            add_frequencies(json, summary, cutoff);
        if (summary->K) {
            add_structure(json, &summary->structure);
            add_typical_documents(json, summary, &run->topics);
        }
    } else if (part == EIGENVALUES && run->paths[SCREE]) {
        add_scree(json, run->paths[SCREE], run->topics.probabilities.columns);
    }
}

// The counts are read with the weights, and the eigenvalues when their part is made.
static void read_file(Run *run, int file) {
    if (file == TOPICS)
        run->topics = topics_read(run->paths[TOPICS]);
    else if (file == WEIGHTS)
        run->summary =
            summarise_documents(run->paths[COUNTS], run->paths[WEIGHTS], &run->names,
                                run->plan->grouping, run->refitted_run, run->plan->memory);
    else if (file == CLOUD && run->paths[CLOUD])
        run->cloud = cloud_read(run->paths[CLOUD]);
}

static inline int part_threads(void) {
    return (int)smaller((size_t)thread_count(), PARTS);
}

// The files are read in parallel, and then the parts are made in parallel, the slowest first.
static void make_parts(Run *run) {
    static const int ORDER[PARTS] = {MARKERS, BY_FREX,      DOCUMENTS,      POINTS,
                                     MAP,     BY_RELEVANCE, BY_PROBABILITY, EIGENVALUES};
    // Weighing the documents by each refit takes longest, and needs the threads for itself.
#pragma omp parallel for schedule(dynamic) num_threads(run->refitted_run ? 1 : part_threads())
    for (int file = 0; file < FILES; file++)
        read_file(run, file);
#pragma omp parallel for schedule(dynamic) num_threads(part_threads())
    for (size_t i = 0; i < PARTS; i++)
        make_part(run, ORDER[i]);
}

static void add_missing(Buffer *json, const char *what, const char *loss) {
    Buffer text = {0};
    buffer_format(&text, "%s, so the page has %s", what, loss);
    note("the run has no %s", buffer_text(&text));
    json_text(json, NULL, buffer_text(&text), LINE_BYTES);
    buffer_free(&text);
}

static void add_missing_inputs(Buffer *json, const Run *run) {
    json_open(json, "lacks", '[');
    for (size_t i = 0; i < FILES; i++)
        if (!run->paths[i])
            add_missing(json, RUN_FILES[i].name, RUN_FILES[i].loss);
    if (run->summary.counts && run->summary.K && !run->summary.typical.has_texts &&
        command_of(&run->summary.counts->history, "tts-count"))
        add_missing(json, "texts in its counts (tts-count --excerpts keeps them)",
                    "only some words of each typical document");
    json_close(json, ']');
}

// The run's fit, for its alignment with others, which takes over the topics.
static Fit fit_of(Run *run) {
    size_t K = run->topics.probabilities.columns;
    double *masses = allocate(K, sizeof *masses);
    const Structure *structure = &run->summary.structure;
    for (size_t g = 0; g < structure->group_count; g++)
        vector_add_scaled(masses, 1, structure->groups[g].sums, K);
    Fit fit = fit_of_topics(run->topics, structure->group_count ? masses : NULL);
    run->topics = (Topics){0};
    free(masses);
    return fit;
}

static bool has_refits_and_counts(const char *folder) {
    char *counts = file_in(folder, RUN_COUNTS);
    bool has_both = counts && count_refits(folder) > 1;
    free(counts);
    return has_both;
}

static void add_page_data(Buffer *json, const ReportPlan *plan) {
    Run run = {.plan = plan};
    find_files(&run);
    run.names = topic_names_of_run(plan->folders.items[0]);
    if (plan->grouping && has_refits_and_counts(plan->folders.items[0]))
        run.refitted_run = plan->folders.items[0];
    make_parts(&run);
    json_open(json, NULL, '{');
    add_provenance(json, plan->folders.items[0], plan->title, &run.topics);
    add_data_kind(json, &run.topics, buffer_text(&run.summary.first_name));
    add_missing_inputs(json, &run);
    run.topics.stability = stability_of_run(plan->folders.items[0], &run.topics.names);
    add_topics(json, &run.topics);
    for (size_t i = 0; i < PARTS; i++)
        json_take(json, &run.parts[i]);
    json_take(json, &run.summary.effects);
    if (plan->folders.count > 1)
        add_flow(json, fit_of(&run), &plan->folders);
    json_close(json, '}');
    topics_free(&run.topics);
    names_free(&run.names);
    document_summary_free(&run.summary);
    cloud_free(&run.cloud);
    for (size_t i = 0; i < FILES; i++)
        free(run.paths[i]);
}

size_t write_report(const ReportPlan *plan, Output *output) {
    Buffer json = {0}, page = {0};
    add_page_data(&json, plan);
    const struct {
        const char *mark, *text;
    } insertions[] = {{"/* STYLE */", (const char *)REPORT_STYLE},
                      {"\"DATA\"", buffer_text(&json)},
                      {"/* SCRIPT */", (const char *)REPORT_SCRIPT}};
    const char *rest = (const char *)REPORT_PAGE;
    for (size_t i = 0; i < COUNT_OF(insertions); i++) {
        const char *mark = strstr(rest, insertions[i].mark);
        buffer_add(&page, rest, (size_t)(mark - rest));
        buffer_add_text(&page, insertions[i].text);
        rest = mark + strlen(insertions[i].mark);
    }
    buffer_add_text(&page, rest);
    size_t size = page.size;
    output_write(output, page.bytes, size);
    buffer_free(&json);
    buffer_free(&page);
    return size;
}
