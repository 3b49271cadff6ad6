#include "plot/drawing/canvas.h"

#include <stdio.h>

enum { TITLE_HEIGHT = 2 * LINE, MOST_PIXELS = 30000, MOST_TEXT_BYTES = 1000, WHITE = 0xffffff };

// How gnuplot draws each layer's rows, and how it does so in a text picture if that differs.
static const struct {
    const char *usual, *in_text;
} LAYER_STYLES[LAYERS] = {
    [LAYER_BOXES] = {"using 1:2:1:3:2:4:5 with boxxyerror fs solid noborder lc rgb variable", NULL},
    [LAYER_LINES] = {"using 1:2:3:4:5 with vectors nohead lc rgb variable", NULL},
    [LAYER_THICK_LINES] = {"using 1:2:3:4:5 with vectors nohead lw 2 lc rgb variable", NULL},
    [LAYER_BUBBLES] = {"using 1:2:3:4 with points pt 7 ps variable lc rgb variable", "with dots"},
    [LAYER_EDGES] = {"with lines lc rgb \"#b0505050\"", NULL},
    [LAYER_DOTS] = {"using 1:2:3 with points pt 7 ps 0.9 lc rgb variable", NULL},
    [LAYER_HOLLOWS] = {"using 1:2:3 with points pt 7 ps 0.5 lc rgb variable", NULL},
    [LAYER_DIAMONDS] = {"using 1:2:3 with points pt 13 ps 2 lc rgb variable",
                        "with points pt \"#\""},
    [LAYER_DIAMOND_OUTLINES] = {"with points pt 12 ps 2 lc \"black\"", NULL}};

static const char *const ALIGNMENT_OPTIONS[ALIGNMENTS] = {"left", "center", "right",
                                                          "left offset 1,0", "right offset -1,0"};
static const char *const STYLE_OPTIONS[TEXT_STYLES] = {"", "font \"sans-serif Bold\"",
                                                       "rotate by 90"};

void point_list_add(PointList *list, double x, double y) {
    RESERVE(list->points, list->capacity, list->count + 1);
    list->points[list->count++] = (Point){x, y};
}

static void point_list_free(PointList *list) {
    free(list->points);
    *list = (PointList){0};
}

// On a sheet of text the canvas places every character itself, and all lie in one layer.
static bool is_grid(const Canvas *canvas) {
    return canvas->is_text && !canvas->is_frame;
}

static Point grid_cell(Point at) {
    return (Point){fmax(floor(at.x / LETTER), 0), floor(at.y / LINE)};
}

// Adds two columns to a row of data.
static void add_point(const Canvas *canvas, Buffer *rows, Point at) {
    if (is_grid(canvas))
        at = grid_cell(at);
    buffer_format(rows, canvas->is_frame ? "%.9g %.9g " : "%.2f %.2f ", at.x, at.y);
}

static void add_coloured_point(Canvas *canvas, Layer layer, Point at, unsigned colour) {
    add_point(canvas, &canvas->layers[layer], at);
    buffer_format(&canvas->layers[layer], "0x%06x\n", colour);
}

static void add_label(Buffer *rows, Point at, const char *text, size_t most_bytes) {
    buffer_format(rows, "%.9g %.9g ", at.x, at.y);
    add_quoted(rows, text, most_bytes);
    buffer_add_byte(rows, '\n');
}

static void put_in_grid(Canvas *canvas, Point at, const char *text) {
    add_label(&canvas->texts[PLAIN][ALIGN_LEFT], grid_cell(at), text, MOST_TEXT_BYTES);
}

static void plot_points(Canvas *canvas, const PointList *list, const char *style) {
    Buffer rows = {0};
    for (size_t i = 0; i < list->count; i++) {
        add_point(canvas, &rows, list->points[i]);
        buffer_add_byte(&rows, '\n');
    }
    picture_add_data(canvas->picture, &rows, style);
}

// In a frame, shapes and boxes are gnuplot's objects, which lie behind all data and do not stretch
// an axis that fits the data.
void canvas_shape(Canvas *canvas, PointList *corners, unsigned colour, double opacity) {
    Buffer *settings = &canvas->picture->settings;
    char style[96];
    if (!canvas->is_text && !canvas->is_frame) {
        snprintf(style, sizeof style,
                 "with filledcurves closed fs transparent solid %g noborder lc rgb 0x%06x", opacity,
                 colour);
        plot_points(canvas, corners, style);
    } else if (!canvas->is_text && corners->count) {
        buffer_add_text(settings, "set object polygon");
        for (size_t i = 0; i <= corners->count; i++) {
            Point corner = corners->points[i % corners->count];
            buffer_format(settings, " %s %.9g,%.9g", i ? "to" : "from", corner.x, corner.y);
        }
        buffer_format(settings, " fc rgb 0x%06x fs transparent solid %g noborder\n", colour,
                      opacity);
    }
    point_list_free(corners);
}

void canvas_curve(Canvas *canvas, PointList *points, unsigned colour) {
    char style[64];
    snprintf(style, sizeof style, "with %s lc rgb 0x%06x",
             canvas->is_text ? "points pt \"o\"" : "linespoints pt 7", colour);
    plot_points(canvas, points, style);
    point_list_free(points);
}

void canvas_box(Canvas *canvas, Area box, unsigned colour, char mark) {
    if (is_grid(canvas)) {
        for (int i = 0; i * LETTER < box.right - box.left; i++)
            put_in_grid(canvas, (Point){box.left + i * LETTER, (box.top + box.bottom) / 2},
                        (char[]){mark, 0});
    } else if (!canvas->is_frame) {
        add_point(canvas, &canvas->layers[LAYER_BOXES], (Point){box.left, box.top});
        add_coloured_point(canvas, LAYER_BOXES, (Point){box.right, box.bottom}, colour);
    } else if (!canvas->is_text) {
        buffer_format(&canvas->picture->settings,
                      "set object rectangle from %.9g,%.9g to %.9g,%.9g fc rgb 0x%06x fs solid "
                      "noborder\n",
                      box.left, box.top, box.right, box.bottom, colour);
    }
}

void canvas_line(Canvas *canvas, Point from, Point to, unsigned colour, bool is_thick) {
    double across = to.x - from.x, down = to.y - from.y;
    if (canvas->is_text && colour == FAINT)
        return;
    if (is_grid(canvas)) {
        int steps = (int)fmax(fabs(across) / LETTER, fabs(down) / LINE) + 1;
        const char *mark = down == 0 ? "-" : across == 0 ? "|" : ".";
        for (int i = 0; i <= steps; i++)
            put_in_grid(canvas, (Point){from.x + across * i / steps, from.y + down * i / steps},
                        mark);
    } else if (canvas->is_text) {
        buffer_format(&canvas->picture->settings,
                      "set arrow from %.9g,%.9g to %.9g,%.9g nohead back\n", from.x, from.y, to.x,
                      to.y);
    } else {
        Layer layer = is_thick ? LAYER_THICK_LINES : LAYER_LINES;
        add_point(canvas, &canvas->layers[layer], from);
        add_coloured_point(canvas, layer, (Point){across, down}, colour);
    }
}

// A blank row parts one edge from the next.
void canvas_edge(Canvas *canvas, Point from, Point to) {
    Buffer *rows = &canvas->layers[LAYER_EDGES];
    if (canvas->is_text)
        return;
    add_point(canvas, rows, from);
    buffer_add_byte(rows, '\n');
    add_point(canvas, rows, to);
    buffer_add_text(rows, "\n\n");
}

void canvas_line_at_x(Canvas *canvas, double x, const char *name) {
    buffer_format(&canvas->picture->settings,
                  "set arrow from %g, graph 0 to %g, graph 0.95 nohead dt 2\n"
                  "set label \"%s\" at %g, graph 0.7 offset 2,0\n",
                  x, x, name, x);
}

void canvas_line_at_y(Canvas *canvas, double y, const char *name, unsigned colour) {
    buffer_add_text(&canvas->picture->settings, "set key top right\n");
    buffer_format(picture_add_clause(canvas->picture), "%.9g title \"%s\" lc rgb 0x%06x", y, name,
                  colour);
}

void canvas_dot(Canvas *canvas, Point at, unsigned colour, bool is_hollow) {
    if (is_grid(canvas)) {
        put_in_grid(canvas, at, is_hollow ? "o" : "*");
        return;
    }
    add_coloured_point(canvas, LAYER_DOTS, at, colour);
    if (is_hollow)
        add_coloured_point(canvas, LAYER_HOLLOWS, at, WHITE);
}

// The byte before the colour is its transparency.
void canvas_bubble(Canvas *canvas, Point at, unsigned colour, double size) {
    add_point(canvas, &canvas->layers[LAYER_BUBBLES], at);
    buffer_format(&canvas->layers[LAYER_BUBBLES], "%.9g 0x50%06x\n", size, colour);
}

void canvas_diamond(Canvas *canvas, Point at, unsigned colour) {
    add_coloured_point(canvas, LAYER_DIAMONDS, at, colour);
    if (!canvas->is_text)
        add_coloured_point(canvas, LAYER_DIAMOND_OUTLINES, at, colour);
}

static bool starts_letter(char byte) {
    return (byte & 0xc0) != 0x80;
}

static size_t count_letters(const char *text) {
    size_t letters = 0;
    for (; *text; text++)
        letters += starts_letter(*text);
    return letters;
}

static const char *skip_letters(const char *text, size_t count) {
    for (; *text; text++)
        if (starts_letter(*text) && !count--)
            break;
    return text;
}

double text_width(const char *text) {
    return (double)(count_letters(text) * LETTER);
}

double widest_name(const Names *names, double most) {
    double widest = 0;
    for (size_t i = 0; i < names->count; i++)
        widest = fmax(widest, text_width(names_text(names, i)));
    return fmin(widest, most);
}

// A long name keeps its end, since taxa and paths differ there. A heading keeps its start.
static const char *shortened(const char *text, TextPlace place, Buffer *room) {
    size_t letters = count_letters(text), most = (size_t)fmax(place.width / LETTER, 3);
    if (!(place.width > 0) || letters <= most)
        return text;
    size_t head = place.style == BOLD ? most - 1 : most / 3;
    buffer_add(room, text, (size_t)(skip_letters(text, head) - text));
    buffer_format(room, "…%s", skip_letters(text, letters + head + 1 - most));
    return buffer_text(room);
}

static double left_end(TextPlace place, const char *text) {
    double width = text_width(text),
           shifts[ALIGNMENTS] = {0, width / 2, width, -LETTER, width + LETTER};
    return place.x - shifts[place.alignment];
}

void canvas_text(Canvas *canvas, TextPlace place, const char *text) {
    Buffer room = {0};
    text = shortened(text, place, &room);
    if (!is_grid(canvas))
        add_label(&canvas->texts[place.style][place.alignment], (Point){place.x, place.y}, text,
                  place.most_bytes ? place.most_bytes : MOST_TEXT_BYTES);
    else if (place.style != UPWARDS)
        put_in_grid(canvas, (Point){left_end(place, text), place.y}, text);
    buffer_free(&room);
}

static Canvas canvas_new(Picture *picture, bool is_frame) {
    return (Canvas){picture, picture->format == PICTURE_TEXT, .is_frame = is_frame};
}

double sheet_width(const Picture *picture) {
    return (double)picture->width * (picture->format == PICTURE_TEXT ? LETTER : 1);
}

Canvas canvas_open_sheet(Picture *picture, double height, Area *room) {
    Canvas canvas = canvas_new(picture, false);
    double unit = canvas.is_text ? LINE : 1, top = picture->title ? TITLE_HEIGHT : 0;
    if (!picture->has_given_size)
        picture->height = (size_t)ceil(fmin(top + height, MOST_PIXELS / picture->scale) / unit);
    *room = (Area){0, top, sheet_width(picture), (double)picture->height * unit};
    buffer_format(&picture->settings,
                  "unset title; unset border; unset tics; set lmargin at screen 0; "
                  "set rmargin at screen 1; set bmargin at screen 0; set tmargin at screen 1\n"
                  "set xrange [0:%zu]; set yrange [%zu:0]\n",
                  picture->width - canvas.is_text, picture->height - canvas.is_text);
    if (picture->title)
        canvas_text(&canvas,
                    (TextPlace){room->right / 2, LINE, room->right, ALIGN_CENTRE, .style = BOLD},
                    picture->title);
    return canvas;
}

Canvas canvas_open_frame(Picture *picture, const char *x_title, Range x, const char *y_title,
                         Range y) {
    buffer_format(&picture->settings, "set xrange [%.9g:%.9g]; ", x.low, x.high);
    if (y.low <= y.high)
        buffer_format(&picture->settings, "set yrange [%.9g:%.9g]; ", y.low, y.high);
    buffer_format(&picture->settings, "set clip two\nset xlabel \"%s\"; set ylabel \"%s\"\n",
                  x_title, y_title);
    return canvas_new(picture, true);
}

Canvas canvas_open_columns(Picture *picture, Area limits, const Names *names) {
    buffer_add_text(&picture->settings, "unset border; unset ytics; set xtics scale 0 (");
    for (size_t i = 0; i < names->count; i++)
        buffer_format(&picture->settings, "%s\"%s\" %zu", i ? "," : "", names_text(names, i),
                      i + 1);
    buffer_format(&picture->settings, "); set xrange [%.9g:%.9g]; set yrange [%.9g:%.9g]\n",
                  limits.left, limits.right, limits.bottom, limits.top);
    return canvas_new(picture, true);
}

void canvas_close(Canvas *canvas) {
    for (int layer = 0; layer < LAYERS; layer++) {
        const char *in_text = canvas->is_text ? LAYER_STYLES[layer].in_text : NULL;
        picture_add_data(canvas->picture, &canvas->layers[layer],
                         in_text ? in_text : LAYER_STYLES[layer].usual);
    }
    for (int style = 0; style < TEXT_STYLES; style++)
        for (int alignment = 0; alignment < ALIGNMENTS; alignment++) {
            char labels[80];
            snprintf(labels, sizeof labels, "with labels %s %s", ALIGNMENT_OPTIONS[alignment],
                     STYLE_OPTIONS[canvas->is_text ? PLAIN : style]);
            picture_add_data(canvas->picture, &canvas->texts[style][alignment], labels);
        }
}
