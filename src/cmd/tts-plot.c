#include <sys/ioctl.h>
#include <unistd.h>

#include "analyse/markers/top_words.h"
#include "base/error.h"
#include "base/number.h"
#include "base/options.h"
#include "base/path.h"
#include "format/cloud.h"
#include "plot/plot.h"

static int format_by_name(const char *path) {
    if (!path || has_suffix(path, ".txt"))
        return PICTURE_TEXT;
    if (!has_suffix(path, ".svg") && !has_suffix(path, ".png"))
        fail_usage("cannot tell what to draw from '%s'; --to wants svg, png or terminal", path);
    return has_suffix(path, ".svg") ? PICTURE_SVG : PICTURE_PNG;
}

static void choose_size(Picture *picture, const char *size) {
    uint64_t width = 900, height = 600;
    struct winsize window = {0};
    if (picture->format == PICTURE_TEXT) {
        ioctl(STDOUT_FILENO, TIOCGWINSZ, &window);
        width = window.ws_col > 40 ? window.ws_col - 1U : 100;
        height = window.ws_row > 15 ? window.ws_row - 2U : 32;
    }
    const char *cross = size ? strchr(size, 'x') : NULL;
    if (size && *size &&
        (!cross || !parse_count(size, (size_t)(cross - size), &width) ||
         !parse_count(cross + 1, strlen(cross + 1), &height) || smaller(width, height) < 10 ||
         larger(width, height) > 9999))
        fail_usage("--size wants a width and a height, as in 900x600");
    picture->has_given_size = size && *size;
    picture->scale = picture->format == PICTURE_PNG ? picture->scale : 1;
    picture->width = width;
    picture->height = height;
}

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
    Picture picture = {.format = -1, .scale = 1};
    PlotPlan plan = {
        SHOW_USUAL, {.across = 1, .up = USUAL_AXIS, .labels = 20}, .ranking = BY_RELEVANCE};
    CloudView *view = &plan.cloud;
    Grouping grouping = {0};
    const char *size = NULL, *labels = NULL;
    const Option options[] = {
        {"to", 0, "svg|png|terminal", "what to draw", .choice = &picture.format,
         .fallback = "as -o ends in .svg, .png or .txt; without -o, terminal"},
        {"show", 0, SHOW_CHOICES, "which part of a run folder", .choice = &plan.show,
         .fallback = "structure if grouped; else the sweep or the cloud"},
        {NULL, 'x', "N", "cloud: the coordinate across", .count = &view->across, .least = 1},
        {NULL, 'y', "N", "cloud: the coordinate up; 0 is the frequency", .count = &view->up,
         .fallback = "2, or 0 if there is one coordinate"},
        {"labels", 0, "N|FILE",
         "cloud: label this many outlying words; weights: group them by these labels",
         .text = &labels, .fallback = "20"},
        {"whole", .help = "cloud: fit the farthest points in too", .flag = &view->whole},
        {"vertices", 0, VERTICES_ARGUMENT, "cloud: the corners, as tts-recover takes them",
         .text = &view->vertices, .fallback = "the cloud's own"},
        {"meta", 0, "FILE", "weights: a table with a row for each document",
         .text = &grouping.question.meta, .fallback = "the run's meta.tsv"},
        {"by", 0, "COLUMN", "weights: its column to group them by", .text = &grouping.question.by,
         .fallback = "none"},
        {"step", 0, "WIDTH", "weights: gather its numbers or dates, as tts-effect does",
         .text = &grouping.question.step, .fallback = "only where the values are many"},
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
    take_labels(labels, view, &grouping);
    plan.grouping = grouping_settle(&grouping, call.inputs.items[0]) ? &grouping : NULL;
    require_distinct_input(&call, "--vertices", view->vertices);
    require_distinct_input(&call, "--labels", grouping.labels);
    require_distinct_input(&call, "--meta", grouping.question.meta);
    require_distinct_input(&call, "--topics", plan.topics);
    const char *path = call.output && strcmp(call.output, "-") != 0 ? call.output : NULL;
    if (strcmp(call.inputs.items[0], "-") == 0 && isatty(STDIN_FILENO))
        fail_usage("name a table, or pipe one in");
    if (picture.format < 0)
        picture.format = format_by_name(path);
    if (picture.format == PICTURE_PNG && !path && isatty(STDOUT_FILENO))
        fail_usage("a PNG is not for a terminal; give -o FILE");
    choose_size(&picture, size);

    Output *output = output_open(path, OUTPUT_REPORT, call.plain);
    plot_table(call.inputs.items[0], &plan, &picture);
    picture_write(&picture, output);
    output_close(output);
    note("%s", buffer_text(&picture.summary));
    buffer_free(&picture.summary);
    grouping_free(&grouping);
    invocation_free(&call);
    return 0;
}
