// An axis of a panel on a sheet: where each value lies, and the round numbers along it.
#ifndef TTS_PLOT_CANVAS_H
#define TTS_PLOT_CANVAS_H

#include "base/names.h"
#include "plot/picture.h"

// The room that a letter takes, on average. In text it is exactly one character.
enum { LETTER = 7, LINE = 16 };
enum { INK = 0x1c2127, FAINT = 0xe2e6ea, GREY = 0x9aa3ad };
enum { ALIGN_LEFT, ALIGN_CENTRE, ALIGN_RIGHT, ALIGNMENTS };
typedef enum { PLAIN, BOLD, UPRIGHT, LETTERINGS } Lettering;

typedef struct {
    double left, top, right, bottom;
} Area;

typedef struct {
    Picture *picture;
    bool is_text;
    Buffer boxes, lines[2], dots[2], texts[LETTERINGS][ALIGNMENTS];
} Canvas;

// The width that the sheet will have, from which a plot works out the height that it needs.
double canvas_width(const Picture *picture);

// The sheet has `height` below its title, unless the user gave a size. Sets `room` to that area.
Canvas canvas_open(Picture *picture, double height, Area *room);
void canvas_close(Canvas *canvas);

// Whatever the order of the calls, shapes lie under boxes, then lines, dots and texts. In text,
// the last call wins, and shapes and faint lines are left out.
void canvas_shape(Canvas *canvas, Buffer *corners, unsigned colour, double opacity); // frees them
void canvas_box(Canvas *canvas, Area box, unsigned colour, char mark);
void canvas_line(Canvas *canvas, Area ends, unsigned colour, bool is_thick);
void canvas_dot(Canvas *canvas, double x, double y, unsigned colour, bool is_hollow);
void add_corner(Buffer *corners, double x, double y);

typedef struct {
    double x, y; // y is the middle of the letters
    double room; // a longer text loses its middle; 0 sets no limit
    int alignment;
    Lettering lettering; // an upright text reads upwards
} Spot;

void canvas_text(Canvas *canvas, Spot spot, const char *text);
double text_width(const char *text);
double widest_name(const Names *names, double most);

// Panels of one size, in rows.
typedef struct {
    size_t columns, rows;
} Panels;

Panels panels_for(size_t count, double width, double least_width);
Area panel_area(Panels panels, Area room, size_t number);

typedef struct {
    double low, high; // of the values
    double from, to;  // the pixels that they lie at
    bool is_percent;  // 0.25 is written 25%
} Ruler;

// A ruler that no value has stretched yet.
Ruler ruler_new(void);

// NaN is passed over.
void ruler_include(Ruler *ruler, double value);

// Adds a share of the span at each end, except at an end that is 0.
void ruler_pad(Ruler *ruler, double share);

double ruler_place(const Ruler *ruler, double value);

// Each lays the ruler along an edge of the frame, with its numbers outside and faint lines inside.
void draw_ruler_across(Canvas *canvas, Ruler *ruler, Area frame);
void draw_ruler_up(Canvas *canvas, Ruler *ruler, Area frame);

#endif
