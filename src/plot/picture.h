// A picture for gnuplot to draw. Words reach gnuplot only as data, never in its commands.
#ifndef TTS_PLOT_PICTURE_H
#define TTS_PLOT_PICTURE_H

#include "io/output.h"

#define BOLD_FONT "font \"sans-serif Bold\""

enum { PICTURE_SVG, PICTURE_PNG, PICTURE_TEXT };

typedef struct {
    int format;
    size_t width, height; // in pixels, or for text in characters
    bool has_given_size;  // otherwise a plot may set the height that it needs
    double scale;         // a PNG has this many pixels for each of those
    const char *title;    // or NULL
    Buffer commands, data, summary;
    size_t layers;
} Picture;

// Colours for colour-blind readers, as 0xRRGGBB. After twelve they come round again, paler and
// then darker, as in the report.
unsigned palette_colour(size_t number);

// Appends a row of data that puts `text`, cut to `most` bytes, at a point.
void put_label(Buffer *rows, double x, double y, const char *text, size_t most);

// Adds rows of data to the plot, in a style of gnuplot's, and frees them. Add layers after all
// other commands. One with no rows is left out.
void add_layer(Picture *picture, Buffer *rows, const char *style);

// Runs gnuplot, and frees the commands and the data.
void picture_write(Picture *picture, Output *output);

#endif
