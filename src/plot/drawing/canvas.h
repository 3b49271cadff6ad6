// The drawing layer of tts-plot. Every plot draws shapes, lines, dots and texts on a canvas, which
// turns them into gnuplot's commands for SVG, PNG or text.
//
// A canvas is opened as a sheet or as a frame, which decides what a point means. On a sheet it is
// in pixels from the top left corner, and the plot lays itself out, with as many panels as it
// likes. In a frame it is in the data's units, and gnuplot lays out the margins and the ticks.
#ifndef TTS_PLOT_DRAWING_CANVAS_H
#define TTS_PLOT_DRAWING_CANVAS_H

#include "base/names.h"
#include "plot/drawing/picture.h"
#include "plot/layout/scales.h"

// The pixels that a letter takes across, on average, and that a line of text takes down. In a text
// picture they make exactly one character.
enum { LETTER = 7, LINE = 16 };

// The colours of grid lines and of axes.
enum { FAINT = 0xe2e6ea, GREY = 0x9aa3ad };

typedef struct {
    double x, y;
} Point;

// {0} is empty.
typedef struct {
    Point *points;
    size_t count, capacity;
} PointList;

void point_list_add(PointList *list, double x, double y);

typedef struct {
    double left, top, right, bottom;
} Area;

typedef enum {
    ALIGN_LEFT,
    ALIGN_CENTRE,
    ALIGN_RIGHT,
    ALIGN_AFTER, // these two leave a letter's room between the point and the text
    ALIGN_BEFORE,
    ALIGNMENTS
} TextAlignment;

typedef enum { PLAIN, BOLD, UPWARDS, TEXT_STYLES } TextStyle;

// Where a text goes, and how it is written.
typedef struct {
    double x, y;  // y is the middle of the letters
    double width; // in pixels: a wider text loses its middle. 0 sets no limit.
    TextAlignment alignment;
    TextStyle style;
    size_t most_bytes; // a longer text loses its end. 0 stands for 1000.
} TextPlace;

// From the lowest up. Shapes and curves lie below them all, and texts above.
typedef enum {
    LAYER_BOXES,
    LAYER_LINES,
    LAYER_THICK_LINES,
    LAYER_BUBBLES,
    LAYER_EDGES,
    LAYER_DOTS,
    LAYER_HOLLOWS,
    LAYER_DIAMONDS,
    LAYER_DIAMOND_OUTLINES,
    LAYERS
} Layer;

typedef struct {
    Picture *picture;
    bool is_text, is_frame;
    Buffer layers[LAYERS], texts[TEXT_STYLES][ALIGNMENTS]; // rows of data
} Canvas;

// The width that a sheet will have, from which a plot works out the height that it needs.
double sheet_width(const Picture *picture);

// The sheet has `height` below its title, unless the user gave a size. Sets `room` to that area.
Canvas canvas_open_sheet(Picture *picture, double height, Area *room);

// A frame with two numbered axes. If `y` is EMPTY_RANGE, it fits what is drawn. The titles, like
// every `name` below, go into gnuplot's commands, and so must not hold a user's words.
Canvas canvas_open_frame(Picture *picture, const char *x_title, Range x, const char *y_title,
                         Range y);

// A frame with no axes, but with `names` along its foot at x = 1, 2 and so on.
Canvas canvas_open_columns(Picture *picture, Area limits, const Names *names);

void canvas_close(Canvas *canvas);

// Colours are 0xRRGGBB. A text picture has no shapes, edges or faint lines, and on a sheet of text
// each call covers the ones before it.

// Each frees the list. A curve has a dot at each point.
void canvas_shape(Canvas *canvas, PointList *corners, unsigned colour, double opacity);
void canvas_curve(Canvas *canvas, PointList *points, unsigned colour);

// On a sheet of text, the box is a row of `mark`. A frame of text leaves it out.
void canvas_box(Canvas *canvas, Area box, unsigned colour, char mark);

void canvas_line(Canvas *canvas, Point from, Point to, unsigned colour, bool is_thick);
void canvas_edge(Canvas *canvas, Point from, Point to); // translucent and grey

// Named lines right across the canvas: an upright dashed one, and a level one.
void canvas_line_at_x(Canvas *canvas, double x, const char *name);
void canvas_line_at_y(Canvas *canvas, double y, const char *name, unsigned colour);

// A bubble is a translucent dot, whose usual size is 1.
void canvas_dot(Canvas *canvas, Point at, unsigned colour, bool is_hollow);
void canvas_bubble(Canvas *canvas, Point at, unsigned colour, double size);
void canvas_diamond(Canvas *canvas, Point at, unsigned colour);

void canvas_text(Canvas *canvas, TextPlace place, const char *text);

// In pixels.
double text_width(const char *text);
double widest_name(const Names *names, double most);

#endif
