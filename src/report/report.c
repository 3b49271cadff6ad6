#include "report/report.h"

#include "base/error.h"
#include "base/path.h"
#include "base/version.h"
#include "report/assets.h"
#include "report/sections.h"
#include "stream/lines.h"
#include "stream/utf8.h"

enum { MOST_LINES = 60 };

static char *given_or_found(const char *given, const char *folder, const char *name) {
    return given ? copy_text(given) : file_in(folder, name);
}

static void add_line(Buffer *json, const char *line, size_t number) {
    if (number <= MOST_LINES)
        json_text(json, NULL, number < MOST_LINES ? line : "... and more", LINE_BYTES);
}

// A script's commands, without its comments and its settings.
static bool add_lines_of(Buffer *json, const char *folder, const char *name) {
    char *path = file_in(folder, name);
    if (!path)
        return false;
    Lines *lines = lines_open(input_open(path), NULL);
    Names seen = {0};
    size_t length;
    for (const char *line; (line = lines_next(lines, &length));)
        if (*line != '#' && strncmp(line, "set ", 4) != 0 &&
            names_find(&seen, line, length) == NO_NAME)
            add_line(json, line, names_add(&seen, line, length));
    names_free(&seen);
    lines_close(lines);
    free(path);
    return true;
}

static void add_provenance(Buffer *json, const ReportPlan *plan, const Topics *topics) {
    const char *folder = plan->folders.items[0], *title = plan->title ? plan->title : folder;
    Buffer mended = {0};
    utf8_mend_line(title, strlen(title), &mended);
    json_text(json, "title", buffer_text(&mended), NAME_BYTES);
    buffer_free(&mended);
    json_text(json, "version", TTS_VERSION, NAME_BYTES);
    json_open(json, "pipeline", '[');
    if (!add_lines_of(json, folder, "pipeline.sh"))
        for (size_t i = 0; i < topics->history.count; i++)
            add_line(json, topics->history.entries[i].value, i);
    json_close(json, ']');
    json_open(json, "warnings", '[');
    add_lines_of(json, folder, "warnings.txt");
    json_close(json, ']');
}

// Returns the threshold that the cloud was made with, or 0.
static double add_cloud_of(Buffer *json, const char *folder, const Topics *topics) {
    char *path = file_in(folder, "cloud.tsv.gz");
    if (!path)
        return 0;
    Cloud cloud = cloud_read(path);
    if (cloud_topic_count(&cloud) != topics->probabilities.columns)
        fail("%s is a cloud for %zu topics, but the run has %zu", path, cloud_topic_count(&cloud),
             topics->probabilities.columns);
    double cutoff = 0;
    metadata_numbers(&cloud.metadata, "cutoff", &cutoff, 1);
    add_cloud(json, &cloud, topics);
    cloud_free(&cloud);
    free(path);
    return cutoff;
}

static void gather(Buffer *json, const ReportPlan *plan) {
    const char *folder = plan->folders.items[0];
    char *topics_path = file_in(folder, "topics.tsv.gz"),
         *weights = file_in(folder, "weights.tsv.gz");
    char *counts = given_or_found(plan->counts, folder, "counts.gz"),
         *scree = given_or_found(plan->scree, folder, "scree.tsv");
    if (!topics_path)
        fail("%s is not a run folder: it has no topics.tsv.gz", folder);
    if (plan->labels && !weights)
        fail("%s has no weights.tsv.gz for the labels to group", folder);
    Topics topics = topics_read(topics_path);
    json_open(json, NULL, '{');
    add_provenance(json, plan, &topics);
    add_topics(json, &topics);
    double cutoff = add_cloud_of(json, folder, &topics);
    if (counts)
        add_frequencies(json, counts, cutoff);
    if (scree)
        add_scree(json, scree);
    if (weights)
        add_weights(json, weights, plan->labels, plan->by, topics.probabilities.columns);
    if (weights)
        add_typical_documents(json, weights, counts, &topics);
    topics_free(&topics);
    if (plan->folders.count > 1)
        add_flow(json, &plan->folders);
    json_close(json, '}');
    void *const paths[] = {topics_path, weights, counts, scree};
    for (size_t i = 0; i < COUNT_OF(paths); i++)
        free(paths[i]);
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
