#include <sys/ioctl.h>
#include <unistd.h>

#include "base/error.h"
#include "base/number.h"
#include "base/options.h"
#include "base/path.h"
#include "report/plot.h"
#include "stream/vertices.h"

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
    picture->width = width;
    picture->height = height;
}

int main(int argc, char **argv) {
    Picture picture = {.format = -1};
    CloudView view = {.across = 1, .up = USUAL_AXIS, .labels = 20};
    const char *size = NULL;
    const Option options[] = {
        {"to", 0, "svg|png|terminal", "what to draw", .choice = &picture.format,
         .fallback = "as -o ends in .svg, .png or .txt; without -o, terminal"},
        {NULL, 'x', "N", "cloud: the coordinate across", .count = &view.across, .least = 1},
        {NULL, 'y', "N", "cloud: the coordinate up; 0 is the frequency", .count = &view.up,
         .fallback = "2, or 0 if there is one coordinate"},
        {"labels", 0, "N", "cloud: label this many outlying words", .count = &view.labels},
        {"whole", .help = "cloud: fit the farthest points in too", .flag = &view.whole},
        {"vertices", 0, VERTICES_ARGUMENT, "cloud: the corners, as tts-recover takes them",
         .text = &view.vertices, .fallback = "the cloud's own"},
        {"size", 0, "WxH", "in pixels or characters", .text = &size,
         .fallback = "900x600, or the terminal's"},
        {"title", 0, "TEXT", "above the plot", .text = &picture.title, .fallback = "none"},
        {0}};
    const Tool tool = {"tts-plot",
                       "[TABLE]",
                       "Draw a cloud, the output of tts-scree, or that of tts-align.",
                       "tts-plot -x 1 -y 3 run/cloud.tsv.gz -o cloud.svg",
                       .options = options,
                       .most_operands = 1};
    Invocation call = parse_command_line(&tool, argc, argv);
    require_distinct_input(&call, "--vertices", view.vertices);
    const char *path = call.output && strcmp(call.output, "-") != 0 ? call.output : NULL;
    if (strcmp(call.inputs.items[0], "-") == 0 && isatty(STDIN_FILENO))
        fail_usage("name a table, or pipe one in");
    if (picture.format < 0)
        picture.format = format_by_name(path);
    if (picture.format == PICTURE_PNG && !path && isatty(STDOUT_FILENO))
        fail_usage("a PNG is not for a terminal; give -o FILE");
    choose_size(&picture, size);

    Output *output = output_open(path, OUTPUT_REPORT, call.plain);
    plot_table(call.inputs.items[0], view, &picture);
    picture_write(&picture, output);
    output_close(output);
    note("%s", buffer_text(&picture.summary));
    buffer_free(&picture.summary);
    invocation_free(&call);
    return 0;
}
