// A picture's format and size, and the run of gnuplot that makes it. Plots draw on it through a
// Canvas. Users' words reach gnuplot only as data, never in its commands.
#ifndef TTS_PLOT_DRAWING_PICTURE_H
#define TTS_PLOT_DRAWING_PICTURE_H

#include "io/output.h"

enum { PICTURE_BY_SUFFIX = -1, PICTURE_SVG, PICTURE_PNG, PICTURE_TEXT };
#define PICTURE_CHOICES "svg|png|terminal"

typedef struct {
    int format;
    size_t width, height; // in pixels, or for text in characters
    bool has_given_size;  // otherwise a plot may set the height that it needs
    double scale;         // a PNG has this many pixels for each of those
    const char *title;    // or NULL
    Buffer summary;       // tells the user what was drawn

    // The canvas fills these: the commands before gnuplot's `plot`, that command, and its data.
    Buffer settings, plot, data;
    size_t data_blocks;
} Picture;

// Settles the format and the size. `path` is NULL for standard output, and `size`, as in 900x600,
// is NULL for the usual one.
void picture_prepare(Picture *picture, const char *path, const char *size);

// Runs gnuplot, and frees all but the summary.
void picture_write(Picture *picture, Output *output);

// The rest is for the canvas.

// Appends `text` to a row of data, in quotes. Past `most` bytes it is cut, and ends in dots.
void add_quoted(Buffer *rows, const char *text, size_t most);

// Starts another clause of the plot command, and returns the buffer to write it to.
Buffer *picture_add_clause(Picture *picture);

// Plots rows of data in a style of gnuplot's, if there are any, and frees them.
void picture_add_data(Picture *picture, Buffer *rows, const char *style);

#endif
