#include "plot/canvas.h"

#include <math.h>
#include <stdio.h>

// A picture as a sheet to draw on, in pixels from its top left corner. Plots of many panels lay
// themselves out on one, and so look alike as SVG, as PNG and as text.

enum { TITLE_HEIGHT = 2 * LINE, MOST_PIXELS = 30000, MOST_TEXT_BYTES = 1000 };

double canvas_width(const Picture *picture) {
    return (double)picture->width * (picture->format == PICTURE_TEXT ? LETTER : 1);
}

Canvas canvas_open(Picture *picture, double height, Area *room) {
    Canvas canvas = {picture, .is_text = picture->format == PICTURE_TEXT};
    double unit = canvas.is_text ? LINE : 1, top = picture->title ? TITLE_HEIGHT : 0;
    if (!picture->has_given_size)
        picture->height = (size_t)ceil(fmin(top + height, MOST_PIXELS / picture->scale) / unit);
    *room = (Area){0, top, canvas_width(picture), (double)picture->height * unit};
    buffer_format(&picture->commands,
                  "unset title; unset border; unset tics; set lmargin at screen 0; "
                  "set rmargin at screen 1; set bmargin at screen 0; set tmargin at screen 1\n"
                  "set xrange [0:%zu]; set yrange [%zu:0]\n",
                  picture->width - canvas.is_text, picture->height - canvas.is_text);
    if (picture->title)
        canvas_text(&canvas, (Spot){room->right / 2, LINE, room->right, ALIGN_CENTRE, BOLD},
                    picture->title);
    return canvas;
}

void canvas_close(Canvas *canvas) {
    static const char *const alignments[] = {"left", "center", "right"}, *const letterings[] = {
                                                                             "", BOLD_FONT,
                                                                             "rotate by 90"};
    Picture *picture = canvas->picture;
    add_layer(picture, &canvas->boxes,
              "using 1:2:1:3:2:4:5 with boxxyerror fs solid noborder lc rgb variable");
    add_layer(picture, &canvas->lines[0], "using 1:2:3:4:5 with vectors nohead lc rgb variable");
    add_layer(picture, &canvas->lines[1],
              "using 1:2:3:4:5 with vectors nohead lw 2 lc rgb variable");
    add_layer(picture, &canvas->dots[0], "using 1:2:3 with points pt 7 ps 0.9 lc rgb variable");
    add_layer(picture, &canvas->dots[1], "using 1:2:3 with points pt 7 ps 0.5 lc rgb variable");
    for (int lettering = 0; lettering < LETTERINGS; lettering++)
        for (int alignment = 0; alignment < ALIGNMENTS; alignment++) {
            char style[80];
            snprintf(style, sizeof style, "with labels %s %s", alignments[alignment],
                     letterings[lettering]);
            add_layer(picture, &canvas->texts[lettering][alignment], style);
        }
}

// In text, everything is letters in one layer.
static void put_letters(Canvas *canvas, double x, double y, const char *text) {
    put_label(&canvas->texts[PLAIN][ALIGN_LEFT], fmax(floor(x / LETTER), 0), floor(y / LINE), text,
              MOST_TEXT_BYTES);
}

void add_corner(Buffer *corners, double x, double y) {
    buffer_format(corners, "%.2f %.2f\n", x, y);
}

void canvas_shape(Canvas *canvas, Buffer *corners, unsigned colour, double opacity) {
    char style[96];
    snprintf(style, sizeof style,
             "with filledcurves closed fs transparent solid %g noborder lc rgb 0x%06x", opacity,
             colour);
    if (canvas->is_text)
        corners->size = 0;
    add_layer(canvas->picture, corners, style);
}

void canvas_box(Canvas *canvas, Area box, unsigned colour, char mark) {
    if (!canvas->is_text)
        buffer_format(&canvas->boxes, "%.2f %.2f %.2f %.2f 0x%06x\n", box.left, box.top, box.right,
                      box.bottom, colour);
    for (int i = 0; canvas->is_text && mark && i * LETTER < box.right - box.left; i++)
        put_letters(canvas, box.left + i * LETTER, (box.top + box.bottom) / 2, (char[]){mark, 0});
}

void canvas_line(Canvas *canvas, Area ends, unsigned colour, bool is_thick) {
    double across = ends.right - ends.left, down = ends.bottom - ends.top;
    if (!canvas->is_text) {
        buffer_format(&canvas->lines[is_thick], "%.2f %.2f %.2f %.2f 0x%06x\n", ends.left, ends.top,
                      across, down, colour);
        return;
    }
    int steps = (int)fmax(fabs(across) / LETTER, fabs(down) / LINE) + 1;
    const char *mark = down == 0 ? "-" : across == 0 ? "|" : ".";
    for (int i = 0; i <= steps && colour != FAINT; i++)
        put_letters(canvas, ends.left + across * i / steps, ends.top + down * i / steps, mark);
}

void canvas_dot(Canvas *canvas, double x, double y, unsigned colour, bool is_hollow) {
    if (canvas->is_text) {
        put_letters(canvas, x, y, is_hollow ? "o" : "*");
        return;
    }
    buffer_format(&canvas->dots[0], "%.2f %.2f 0x%06x\n", x, y, colour);
    if (is_hollow)
        buffer_format(&canvas->dots[1], "%.2f %.2f 0xffffff\n", x, y);
}

static bool starts_letter(char byte) {
    return (byte & 0xc0) != 0x80;
}

static const char *skip_letters(const char *text, size_t count) {
    for (; *text; text++)
        if (starts_letter(*text) && !count--)
            break;
    return text;
}

double text_width(const char *text) {
    size_t letters = 0;
    for (; *text; text++)
        letters += starts_letter(*text);
    return (double)(letters * LETTER);
}

double widest_name(const Names *names, double most) {
    double widest = 0;
    for (size_t i = 0; i < names->count; i++)
        widest = fmax(widest, text_width(names_text(names, i)));
    return fmin(widest, most);
}

// A long name keeps its end, since taxa and paths differ there. A heading keeps its start.
void canvas_text(Canvas *canvas, Spot spot, const char *text) {
    size_t letters = (size_t)text_width(text) / LETTER, most = (size_t)fmax(spot.room / LETTER, 3);
    Buffer shown = {0};
    if (spot.room > 0 && letters > most) {
        size_t head = spot.lettering == BOLD ? most - 1 : most / 3;
        buffer_add(&shown, text, (size_t)(skip_letters(text, head) - text));
        buffer_format(&shown, "…%s", skip_letters(text, letters + head + 1 - most));
        text = buffer_text(&shown);
    }
    if (!canvas->is_text)
        put_label(&canvas->texts[spot.lettering][spot.alignment], spot.x, spot.y, text,
                  MOST_TEXT_BYTES);
    else if (spot.lettering != UPRIGHT)
        put_letters(canvas, spot.x - text_width(text) * spot.alignment / 2, spot.y, text);
    buffer_free(&shown);
}

Panels panels_for(size_t count, double width, double least_width) {
    size_t most = (size_t)fmax(width / least_width, 1), rows = (count + most - 1) / most;
    return (Panels){(count + rows - 1) / rows, rows};
}

Area panel_area(Panels panels, Area room, size_t number) {
    size_t row = number / panels.columns, column = number % panels.columns;
    double width = (room.right - room.left) / (double)panels.columns,
           height = (room.bottom - room.top) / (double)panels.rows,
           left = room.left + (double)column * width, top = room.top + (double)row * height;
    return (Area){left, top, left + width, top + height};
}

enum { GAP_ACROSS = 7 * LETTER, GAP_UP = 2 * LINE, MOST_TICKS = 100 };

// Spans stay finite, and wide enough for their ticks to differ.
static const double GREATEST = 1e100, NARROWEST = 1e-9;

Ruler ruler_new(void) {
    return (Ruler){.low = HUGE_VAL, .high = -HUGE_VAL};
}

void ruler_include(Ruler *ruler, double value) {
    if (isnan(value))
        return;
    value = fmax(fmin(value, GREATEST), -GREATEST);
    ruler->low = fmin(ruler->low, value);
    ruler->high = fmax(ruler->high, value);
}

void ruler_pad(Ruler *ruler, double share) {
    if (ruler->low > ruler->high)
        ruler->low = ruler->high = 0;
    double span = ruler->high - ruler->low, size = fabs(ruler->high),
           margin = span > NARROWEST * size + 1 / GREATEST ? share * span
                    : size > 1 / GREATEST                  ? size / 20
                                                           : 1;
    ruler->low -= ruler->low == 0 ? 0 : margin;
    ruler->high += ruler->high == 0 && ruler->low < 0 ? 0 : margin;
}

double ruler_place(const Ruler *ruler, double value) {
    double share = (value - ruler->low) / (ruler->high - ruler->low);
    return ruler->from + (ruler->to - ruler->from) * fmin(fmax(share, 0), 1);
}

// The least of 1, 2, 2.5 and 5 times a power of ten that keeps the ticks `gap` pixels apart.
static double tick_step(const Ruler *ruler, double gap) {
    double ticks = fmin(fmax(fabs(ruler->to - ruler->from) / gap, 2.5), MOST_TICKS),
           rough = (ruler->high - ruler->low) / ticks, power = pow(10, floor(log10(rough))),
           factor = rough / power;
    return power * (factor <= 1 ? 1 : factor <= 2 ? 2 : factor <= 2.5 ? 2.5 : factor <= 5 ? 5 : 10);
}

static void draw_ticks(Canvas *canvas, const Ruler *ruler, Area frame, bool is_across) {
    double step = tick_step(ruler, is_across ? GAP_ACROSS : GAP_UP),
           first = ceil(ruler->low / step - NARROWEST);
    for (int i = 0; i <= MOST_TICKS && first + i <= ruler->high / step + NARROWEST; i++) {
        double value = (first + i) * step, at = ruler_place(ruler, value);
        char text[32];
        snprintf(text, sizeof text, "%.7g%s", value * (ruler->is_percent ? 100 : 1),
                 ruler->is_percent ? "%" : "");
        canvas_line(canvas,
                    is_across ? (Area){at, frame.top, at, frame.bottom}
                              : (Area){frame.left, at, frame.right, at},
                    value == 0 ? GREY : FAINT, false);
        canvas_text(canvas,
                    is_across ? (Spot){at, frame.bottom + LINE, .alignment = ALIGN_CENTRE}
                              : (Spot){frame.left - LETTER, at, .alignment = ALIGN_RIGHT},
                    text);
    }
}

void draw_ruler_across(Canvas *canvas, Ruler *ruler, Area frame) {
    ruler->from = frame.left;
    ruler->to = frame.right;
    draw_ticks(canvas, ruler, frame, true);
    canvas_line(canvas, (Area){frame.left, frame.bottom, frame.right, frame.bottom}, GREY, false);
}

void draw_ruler_up(Canvas *canvas, Ruler *ruler, Area frame) {
    ruler->from = frame.bottom;
    ruler->to = frame.top;
    draw_ticks(canvas, ruler, frame, false);
}
