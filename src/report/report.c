#include "report/report.h"

#include "analyse/markers/top_words.h"
#include "base/error.h"
#include "base/path.h"
#include "base/threads.h"
#include "format/run_folder.h"
#include "model/stream_header.h"
#include "numeric/vector.h"
#include "report/assets.h"
#include "report/sections.h"
#include "report/subject.h"

enum { TOPICS, WEIGHTS, COUNTS, CLOUD, SCREE, FILES };

// Each part of the page's data is made on whichever thread is free, in a buffer of its own. The
// rankings come first.
enum { MARKERS = RANKINGS, MAP, POINTS, DOCUMENTS, EIGENVALUES, PARTS };

typedef struct {
    const ReportPlan *plan;
    char *paths[FILES]; // NULL for a file that the run lacks
    Topics topics;
    Survey survey;
    Cloud cloud;
    Buffer parts[PARTS];
} Run;

static const struct {
    const char *name, *loss;
} RUN_PARTS[FILES] = {
    {RUN_TOPICS, "nothing"},
    {RUN_WEIGHTS, "no markers, no typical documents and no structure plot"},
    {RUN_COUNTS, "no markers, no frequencies, and no lengths to rank typical documents by"},
    {RUN_CLOUD, "no cloud"},
    {RUN_SCREE, "no eigenvalues"}};

static void find_files(Run *run) {
    const ReportPlan *plan = run->plan;
    const char *folder = plan->folders.items[0],
               *given[FILES] = {[COUNTS] = plan->counts, [SCREE] = plan->scree};
    run->paths[TOPICS] = file_or_in_run(folder, RUN_PARTS[TOPICS].name);
    for (size_t i = WEIGHTS; i < FILES; i++)
        run->paths[i] = given[i] ? file_or_in_run(given[i], RUN_PARTS[i].name)
                                 : file_in(folder, RUN_PARTS[i].name);
    if (plan->grouping && !run->paths[WEIGHTS])
        fail("%s has no weights.tsv.gz for the labels to group", folder);
}

static void require_same_size(const Run *run, size_t file, size_t K) {
    if (K != run->topics.probabilities.columns)
        fail("%s %s %zu topics, but the run has %zu", run->paths[file],
             file == CLOUD ? "is a cloud for" : "has", K, run->topics.probabilities.columns);
}

static void make_part(Run *run, int part) {
    Buffer *json = &run->parts[part];
    Survey *survey = &run->survey;
    if ((part == MARKERS || part == DOCUMENTS) && survey->K)
        require_same_size(run, WEIGHTS, survey->K);
    if (part < RANKINGS) {
        add_ranking(json, &run->topics, part);
    } else if (part == MARKERS && survey->K && survey->counts) {
        add_markers(json, survey, &run->topics);
    } else if (part == MAP) {
        add_map(json, &run->topics);
    } else if (part == POINTS && run->paths[CLOUD]) {
        require_same_size(run, CLOUD, cloud_topic_count(&run->cloud));
        add_cloud(json, &run->cloud, &run->topics);
    } else if (part == DOCUMENTS) {
        double cutoff = 0;
        stream_header_numbers(&run->cloud.header, "cutoff", &cutoff, 1);
        if (survey->counts)
            add_frequencies(json, survey, cutoff);
        if (survey->K) {
            add_weights(json, &survey->structure);
            add_typical_documents(json, survey, &run->topics);
        }
    } else if (part == EIGENVALUES && run->paths[SCREE]) {
        add_scree(json, run->paths[SCREE]);
    }
}

static void read_file(Run *run, int file) {
    if (file == TOPICS)
        run->topics = topics_read(run->paths[TOPICS]);
    else if (file == WEIGHTS)
        run->survey = survey_documents(run->paths[COUNTS], run->paths[WEIGHTS], run->plan->grouping,
                                       run->plan->memory);
    else if (file == CLOUD && run->paths[CLOUD])
        run->cloud = cloud_read(run->paths[CLOUD]);
}

// The inputs are read side by side, and then the parts are made so, the slowest first.
static void make_parts(Run *run) {
    static const int ORDER[PARTS] = {MARKERS, BY_FREX,      DOCUMENTS,      POINTS,
                                     MAP,     BY_RELEVANCE, BY_PROBABILITY, EIGENVALUES};
#pragma omp parallel num_threads((int)smaller((size_t)thread_count(), PARTS))
    {
#pragma omp for schedule(dynamic)
        for (int file = 0; file < FILES; file++)
            read_file(run, file);
#pragma omp for schedule(dynamic)
        for (size_t i = 0; i < PARTS; i++)
            make_part(run, ORDER[i]);
    }
}

static void add_lack(Buffer *json, const char *what, const char *loss) {
    Buffer text = {0};
    buffer_format(&text, "%s, so the page has %s", what, loss);
    note("the run has no %s", buffer_text(&text));
    json_text(json, NULL, buffer_text(&text), LINE_BYTES);
    buffer_free(&text);
}

static void add_lacks(Buffer *json, const Run *run) {
    json_open(json, "lacks", '[');
    for (size_t i = 0; i < FILES; i++)
        if (!run->paths[i])
            add_lack(json, RUN_PARTS[i].name, RUN_PARTS[i].loss);
    if (run->survey.counts && run->survey.K && !run->survey.typical.has_texts &&
        *command_of(&run->survey.counts->history, "tts-count"))
        add_lack(json, "texts in its counts (tts-count --excerpts keeps them)",
                 "only some words of each typical document");
    json_close(json, ']');
}

// The run's fit, for its alignment with others, which takes over the topics.
static Fit fit_of(Run *run) {
    size_t K = run->topics.probabilities.columns;
    double *masses = allocate(K, sizeof *masses);
    const Structure *structure = &run->survey.structure;
    for (size_t g = 0; g < structure->count; g++)
        vector_add_scaled(masses, 1, structure->groups[g].sums, K);
    Fit fit = fit_of_topics(run->topics, structure->count ? masses : NULL);
    run->topics = (Topics){0};
    free(masses);
    return fit;
}

static void gather(Buffer *json, const ReportPlan *plan) {
    static const char *const SUBJECTS[] = {"text", "cells", "genes", "taxa"};
    Run run = {.plan = plan};
    find_files(&run);
    make_parts(&run);
    json_open(json, NULL, '{');
    add_provenance(json, plan->folders.items[0], plan->title, &run.topics);
    json_text(json, "subject",
              SUBJECTS[subject_of(&run.topics, buffer_text(&run.survey.first_name))], NAME_BYTES);
    add_lacks(json, &run);
    add_shares(json, &run.topics);
    for (size_t i = 0; i < PARTS; i++)
        json_take(json, &run.parts[i]);
    json_take(json, &run.survey.effects);
    if (plan->folders.count > 1)
        add_flow(json, fit_of(&run), &plan->folders);
    json_close(json, '}');
    topics_free(&run.topics);
    survey_free(&run.survey);
    cloud_free(&run.cloud);
    for (size_t i = 0; i < FILES; i++)
        free(run.paths[i]);
}

size_t write_report(const ReportPlan *plan, Output *output) {
    Buffer json = {0}, page = {0};
    gather(&json, plan);
    const struct {
        const char *mark, *text;
    } fillings[] = {{"/* STYLE */", (const char *)REPORT_STYLE},
                    {"\"DATA\"", buffer_text(&json)},
                    {"/* SCRIPT */", (const char *)REPORT_SCRIPT}};
    const char *rest = (const char *)REPORT_PAGE;
    for (size_t i = 0; i < COUNT_OF(fillings); i++) {
        const char *mark = strstr(rest, fillings[i].mark);
        buffer_add(&page, rest, (size_t)(mark - rest));
        buffer_add_text(&page, fillings[i].text);
        rest = mark + strlen(fillings[i].mark);
    }
    buffer_add_text(&page, rest);
    size_t size = page.size;
    output_write(output, page.bytes, size);
    buffer_free(&json);
    buffer_free(&page);
    return size;
}
