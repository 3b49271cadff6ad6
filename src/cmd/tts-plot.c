#include <unistd.h>

#include "analyse/markers/top_words.h"
#include "base/error.h"
#include "base/number.h"
#include "base/options.h"
#include "format/cloud.h"
#include "plot/plot.h"

// --labels has two meanings, which its value tells apart.
static void take_labels(const char *value, CloudView *view, Grouping *grouping) {
    uint64_t count;
    if (value && parse_count(value, strlen(value), &count))
        view->labels = count;
    else if (value && strcmp(value, "-") != 0 && access(value, F_OK) != 0)
        fail_usage("--labels wants a number or a file, and '%s' is neither", value);
    else
        grouping->labels = value;
}

int main(int argc, char **argv) {
    Picture picture = {.format = PICTURE_BY_SUFFIX, .scale = 1};
    PlotPlan plan = {
        SHOW_USUAL, {.x = 1, .y = USUAL_COORDINATE, .labels = 20}, .ranking = BY_RELEVANCE};
    CloudView *view = &plan.cloud;
    MetadataOptions meta_options = {0};
    Grouping grouping = {.effect_options.meta_options = &meta_options};
    const char *size = NULL, *labels = NULL;
    const Option options[] = {
        {"to", 0, PICTURE_CHOICES, "what to draw", .choice = &picture.format,
         .fallback = "as -o ends in .svg, .png or .txt; without -o, terminal"},
        {"show", 0, SHOW_CHOICES, "which part of a run folder", .choice = &plan.show,
         .fallback = "structure if grouped; else the sweep or the cloud"},
        {NULL, 'x', "N", "cloud: the coordinate across", .count = &view->x, .least = 1},
        {NULL, 'y', "N", "cloud: the coordinate up; 0 is the frequency", .count = &view->y,
         .fallback = "2, or 0 if there is one coordinate"},
        {"labels", 0, "N|FILE",
         "cloud: label this many outlying words; weights: group them by these labels",
         .text = &labels, .fallback = "20"},
        {"whole", .help = "cloud: fit the farthest points in too", .flag = &view->is_whole},
        {"vertices", 0, VERTICES_ARGUMENT, "cloud: the corners, as tts-recover takes them",
         .text = &view->vertices, .fallback = "the cloud's own"},
        {"meta", 0, "FILE", "weights: a table with a row for each document",
         .text = &grouping.effect_options.meta, .fallback = "the run's meta.tsv"},
        {.group = metadata_option_table(&meta_options)},
        {"by", 0, "COLUMN", "weights: its column to group them by",
         .text = &grouping.effect_options.by, .fallback = "none"},
        {"step", 0, "WIDTH", "weights: gather its numbers or dates, as tts-effect does",
         .text = &grouping.effect_options.step, .fallback = "only where the values are many"},
        {"topics", 0, "FILE",
         "weights, effects: name the topics by their words in this run or file",
         .text = &plan.topics, .fallback = "the run's"},
        {NULL, 'n', "N", "words: how many for each topic", .count = &plan.words, .least = 1,
         .fallback = "10, or up to 50 of a table's"},
        {"rank", 0, RANKING_CHOICES, "words: how to rank those of topics", .choice = &plan.ranking},
        {"size", 0, "WxH", "in pixels or characters", .text = &size,
         .fallback = "900 or the terminal's across, and the height that suits"},
        {"scale", 0, "F", "PNG: this many times the pixels, as 3 for print", .real = &picture.scale,
         .least = 0.5, .most = 8},
        {"title", 0, "TEXT", "above the plot", .text = &picture.title, .fallback = "none"},
        {0}};
    const Tool tool = {"tts-plot",
                       "[TABLE or RUN]",
                       "Draw a cloud, weights, top words, markers, effects, a sweep, a scree table "
                       "or an alignment.",
                       "tts-plot run --meta samples.csv --by site -o structure.svg",
                       .options = options,
                       .most_operands = 1};
    Invocation call = parse_command_line(&tool, argc, argv);
    plan.call = &call;
    take_labels(labels, view, &grouping);
    plan.grouping = grouping_settle(&grouping, call.inputs.items[0]) ? &grouping : NULL;
    require_distinct_input(&call, "--vertices", view->vertices);
    require_distinct_input(&call, "--labels", grouping.labels);
    require_distinct_input(&call, "--meta", grouping.effect_options.meta);
    require_distinct_input(&call, "--topics", plan.topics);
    const char *path = call.output && strcmp(call.output, "-") != 0 ? call.output : NULL;
    if (strcmp(call.inputs.items[0], "-") == 0 && isatty(STDIN_FILENO))
        fail_usage("name a table, or pipe one in");
    picture_prepare(&picture, path, size);

    Output *output = output_open(path, OUTPUT_REPORT, call.plain);
    plot_table(call.inputs.items[0], &plan, &picture);
    picture_write(&picture, output);
    output_close(output);
    note("%s", buffer_text(&picture.summary));
    buffer_free(&picture.summary);
    metadata_options_free(&meta_options);
    grouping_free(&grouping);
    invocation_free(&call);
    return 0;
}
