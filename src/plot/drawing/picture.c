#include "plot/drawing/picture.h"

#include <stdio.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "base/error.h"
#include "base/number.h"
#include "base/path.h"
#include "base/shell.h"
#include "base/temporary_files.h"
#include "base/utf8.h"
#include "io/input.h"

static int format_by_suffix(const char *path) {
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

void picture_prepare(Picture *picture, const char *path, const char *size) {
    if (picture->format == PICTURE_BY_SUFFIX)
        picture->format = format_by_suffix(path);
    if (picture->format == PICTURE_PNG && !path && isatty(STDOUT_FILENO))
        fail_usage("a PNG is not for a terminal; give -o FILE");
    choose_size(picture, size);
}

// XML forbids U+FFFE and U+FFFF. A negative code stands for a byte that is not UTF-8.
static bool is_printable(int32_t code) {
    return code >= ' ' && (code < 0x7f || code >= 0xa0) && code != 0xfffe && code != 0xffff;
}

// Other characters become question marks. Inside quotes, gnuplot reads escapes.
static void add_printable(Buffer *buffer, const char *text, size_t length, bool is_quoted) {
    for (size_t at = 0, size; at < length; at += size) {
        int32_t code = utf8_decode(text + at, &size);
        if (is_quoted && (code == '"' || code == '\\'))
            buffer_add_text(buffer, code == '"' ? "\\042" : "\\\\");
        else if (is_printable(code))
            buffer_add(buffer, text + at, size);
        else
            buffer_add_byte(buffer, '?');
    }
}

void add_quoted(Buffer *rows, const char *text, size_t most) {
    size_t length = smaller(strlen(text), most);
    while (length && (text[length] & 0xc0) == 0x80) // never cut inside a character
        length--;
    buffer_add_byte(rows, '"');
    add_printable(rows, text, length, true);
    buffer_add_text(rows, text[length] ? "...\"" : "\"");
}

Buffer *picture_add_clause(Picture *picture) {
    buffer_add_text(&picture->plot, picture->plot.size ? ", " : "plot ");
    return &picture->plot;
}

// All data lies in one file, which is gnuplot's second argument. Two blank lines end each block.
void picture_add_data(Picture *picture, Buffer *rows, const char *style) {
    if (rows->size) {
        buffer_format(picture_add_clause(picture), "ARG2 index %zu %s notitle",
                      picture->data_blocks++, style);
        buffer_format(&picture->data, "%s\n\n", buffer_text(rows));
    }
    buffer_free(rows);
}

static char *move_to_scratch_file(Buffer *text) {
    char *path = scratch_file_new();
    Output *output = output_open(path, OUTPUT_REPORT, true);
    output_write(output, text->bytes, text->size);
    output_close(output);
    buffer_free(text);
    return path;
}

static void drop_final_spaces(Buffer *text) {
    while (text->size && text->bytes[text->size - 1] == ' ')
        text->size--;
}

static bool ends_with(const Buffer *text, const char *end) {
    size_t length = strlen(end);
    return text->size >= length && memcmp(text->bytes + text->size - length, end, length) == 0;
}

// gnuplot copies two things from a word that XML takes for markup: "]]>", and a reference to a
// character, such as "&#x41;". It writes neither for any purpose of its own.
static void add_svg_byte(Buffer *drawing, char byte) {
    if (byte == '#' && ends_with(drawing, "&"))
        buffer_add_text(drawing, "amp;");
    if (byte == '>' && ends_with(drawing, "]]"))
        buffer_add_text(drawing, "&gt;");
    else
        buffer_add_byte(drawing, byte);
}

// gnuplot pads the lines of a text picture with spaces, and does not end the last.
static void copy_drawing(const char *path, int format, Output *output) {
    bool is_text = format == PICTURE_TEXT;
    Input *input = input_open(path);
    Buffer *drawing = output_buffer(output);
    char bytes[1 << 12];
    for (size_t size; (size = input_read(input, bytes, sizeof bytes));)
        for (size_t i = 0; i < size; i++) {
            if (is_text && bytes[i] == '\n')
                drop_final_spaces(drawing);
            (format == PICTURE_SVG ? add_svg_byte : buffer_add_byte)(drawing, bytes[i]);
        }
    input_close(input);
    if (!is_text)
        return;
    drop_final_spaces(drawing);
    if (drawing->size && drawing->bytes[drawing->size - 1] != '\n')
        buffer_add_byte(drawing, '\n');
}

void picture_write(Picture *picture, Output *output) {
    static const char *const TERMINALS[] = {"svg background \"white\" font \"sans-serif,12\"",
                                            "pngcairo font \"sans,9\"", "dumb nofeed"};
    if (system("command -v gnuplot >/dev/null") != 0)
        fail("gnuplot is not installed");
    Buffer script = {0}, title = {0};
    double scale = picture->scale;
    buffer_format(&script, "set encoding utf8; set terminal %s size %.0f,%.0f noenhanced",
                  TERMINALS[picture->format], scale * (double)picture->width,
                  scale * (double)picture->height);
    if (scale != 1)
        buffer_format(&script, " fontscale %g linewidth %g pointscale %g", scale, scale, scale);
    buffer_format(&script, "\nunset key; set tics nomirror; set title ARG1\n%s%s\n",
                  buffer_text(&picture->settings), buffer_text(&picture->plot));
    if (log_level() == LOG_VERBOSE)
        fputs(buffer_text(&script), stderr);
    if (picture->title)
        add_printable(&title, picture->title, strlen(picture->title), false);
    char *commands = move_to_scratch_file(&script), *data = move_to_scratch_file(&picture->data),
         *drawing = scratch_file_new();
    // The environment carries the arguments, so that the shell need not parse them.
    setenv("COMMANDS", commands, 1);
    setenv("TITLE", buffer_text(&title), 1);
    setenv("DATA", data, 1);
    // Neither the user's .gnuplot, which -d passes over, nor their terminal may change the picture.
    unsetenv("GNUTERM");
    run_filter("gnuplot -d -c \"$COMMANDS\" \"$TITLE\" \"$DATA\"", "/dev/null", drawing);
    copy_drawing(drawing, picture->format, output);
    scratch_file_free(commands);
    scratch_file_free(data);
    scratch_file_free(drawing);
    buffer_free(&title);
    buffer_free(&picture->settings);
    buffer_free(&picture->plot);
}
