#include "plot/picture.h"

#include <stdio.h>

#include "base/error.h"
#include "base/shell.h"
#include "base/temporary_files.h"
#include "io/input.h"

unsigned palette_colour(size_t number) {
    // By Okabe and Ito, and by Paul Tol.
    static const unsigned palette[] = {0x0072b2, 0xe69f00, 0x009e73, 0xcc79a7, 0x56b4e9, 0xd55e00,
                                       0x332288, 0xd4be1a, 0x882255, 0x333333, 0x999933, 0xbbbbbb};
    unsigned base = palette[number % COUNT_OF(palette)], shaded = 0;
    for (unsigned shift = 0; shift < 24; shift += 8) {
        unsigned channel = base >> shift & 0xff,
                 shades[] = {channel, (channel + 256) / 2, (channel * 6 + 5) / 10};
        shaded |= shades[number / COUNT_OF(palette) % COUNT_OF(shades)] << shift;
    }
    return shaded;
}

// Control characters become question marks. Inside quotes, gnuplot reads escapes.
static void add_printable(Buffer *buffer, const char *text, size_t length, bool is_quoted) {
    for (size_t i = 0; i < length; i++) {
        unsigned char byte = (unsigned char)text[i];
        bool is_c1 = byte == 0xc2 && i + 1 < length && (unsigned char)text[i + 1] < 0xa0;
        i += is_c1;
        if (is_quoted && (byte == '"' || byte == '\\'))
            buffer_add_text(buffer, byte == '"' ? "\\042" : "\\\\");
        else
            buffer_add_byte(buffer, (char)(is_c1 || byte < ' ' || byte == 0x7f ? '?' : byte));
    }
}

void put_label(Buffer *rows, double x, double y, const char *text, size_t most) {
    size_t length = smaller(strlen(text), most);
    while (length && (text[length] & 0xc0) == 0x80) // never cut inside a character
        length--;
    buffer_format(rows, "%.9g %.9g \"", x, y);
    add_printable(rows, text, length, true);
    buffer_add_text(rows, text[length] ? "...\"\n" : "\"\n");
}

// All layers lie in one file, which is gnuplot's second argument, with two blank lines after each.
void add_layer(Picture *picture, Buffer *rows, const char *style) {
    if (rows->size) {
        buffer_format(&picture->commands, "%s ARG2 index %zu %s notitle",
                      picture->layers ? "," : "plot", picture->layers, style);
        buffer_format(&picture->data, "%s\n\n", buffer_text(rows));
        picture->layers++;
    }
    buffer_free(rows);
}

static char *save(Buffer *text) {
    char *path = scratch_file_new();
    Output *output = output_open(path, OUTPUT_REPORT, true);
    output_write(output, text->bytes, text->size);
    output_close(output);
    buffer_free(text);
    return path;
}

// gnuplot pads the lines of a text picture with spaces, and does not end the last.
static void copy_drawing(const char *path, bool is_text, Output *output) {
    Input *input = input_open(path);
    Buffer *drawing = output_buffer(output);
    char bytes[1 << 12];
    for (size_t size; (size = input_read(input, bytes, sizeof bytes));)
        for (size_t i = 0; i < size; i++) {
            while (is_text && bytes[i] == '\n' && drawing->size &&
                   drawing->bytes[drawing->size - 1] == ' ')
                drawing->size--;
            buffer_add_byte(drawing, bytes[i]);
        }
    while (is_text && drawing->size && drawing->bytes[drawing->size - 1] == ' ')
        drawing->size--;
    if (is_text && drawing->size && drawing->bytes[drawing->size - 1] != '\n')
        buffer_add_byte(drawing, '\n');
    input_close(input);
}

void picture_write(Picture *picture, Output *output) {
    static const char *const terminals[] = {"svg background \"white\" font \"sans-serif,12\"",
                                            "pngcairo font \"sans,9\"", "dumb nofeed"};
    if (system("command -v gnuplot >/dev/null") != 0)
        fail("gnuplot is not installed");
    Buffer script = {0}, title = {0};
    double scale = picture->scale;
    buffer_format(&script, "set encoding utf8; set terminal %s size %.0f,%.0f noenhanced",
                  terminals[picture->format], scale * (double)picture->width,
                  scale * (double)picture->height);
    if (scale != 1)
        buffer_format(&script, " fontscale %g linewidth %g pointscale %g", scale, scale, scale);
    buffer_format(&script, "\nunset key; set tics nomirror; set title ARG1\n%s\n",
                  buffer_text(&picture->commands));
    if (log_level() == LOG_VERBOSE)
        fputs(buffer_text(&script), stderr);
    if (picture->title)
        add_printable(&title, picture->title, strlen(picture->title), false);
    char *commands = save(&script), *data = save(&picture->data), *drawing = scratch_file_new();
    // The environment carries the arguments, so that the shell need not parse them.
    setenv("COMMANDS", commands, 1);
    setenv("TITLE", buffer_text(&title), 1);
    setenv("DATA", data, 1);
    run_filter("gnuplot -c \"$COMMANDS\" \"$TITLE\" \"$DATA\"", "/dev/null", drawing);
    copy_drawing(drawing, picture->format == PICTURE_TEXT, output);
    scratch_file_free(commands);
    scratch_file_free(data);
    scratch_file_free(drawing);
    buffer_free(&title);
    buffer_free(&picture->commands);
}
