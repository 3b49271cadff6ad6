// A picture as a sheet to draw on, in pixels from its top left corner. Plots of many panels lay
// themselves out on one, and so look alike as SVG, as PNG and as text.
#ifndef TTS_REPORT_SHEET_H
#define TTS_REPORT_SHEET_H

#include "base/names.h"
#include "report/picture.h"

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
} Sheet;

// The width that the sheet will have, from which a plot works out the height that it needs.
double sheet_width(const Picture *picture);

// The sheet has `height` below its title, unless the user gave a size. Sets `room` to that area.
Sheet sheet_open(Picture *picture, double height, Area *room);
void sheet_close(Sheet *sheet);

// Whatever the order of the calls, shapes lie under boxes, then lines, dots and texts. In text,
// the last call wins, and shapes and faint lines are left out.
void sheet_shape(Sheet *sheet, Buffer *corners, unsigned colour, double opacity); // frees them
void sheet_box(Sheet *sheet, Area box, unsigned colour, char mark);
void sheet_line(Sheet *sheet, Area ends, unsigned colour, bool is_thick);
void sheet_dot(Sheet *sheet, double x, double y, unsigned colour, bool is_hollow);
void add_corner(Buffer *corners, double x, double y);

typedef struct {
    double x, y; // y is the middle of the letters
    double room; // a longer text loses its middle; 0 sets no limit
    int alignment;
    Lettering lettering; // an upright text reads upwards
} Spot;

void sheet_text(Sheet *sheet, Spot spot, const char *text);
double text_width(const char *text);
double widest_name(const Names *names, double most);

// Panels of one size, in rows.
typedef struct {
    size_t columns, rows;
} Panels;

Panels panels_for(size_t count, double width, double least_width);
Area panel_area(Panels panels, Area room, size_t number);

#endif
