#include "report/sheet.h"

#include <math.h>
#include <stdio.h>

enum { TITLE_HEIGHT = 2 * LINE, MOST_PIXELS = 30000, MOST_TEXT_BYTES = 1000 };

double sheet_width(const Picture *picture) {
    return (double)picture->width * (picture->format == PICTURE_TEXT ? LETTER : 1);
}

Sheet sheet_open(Picture *picture, double height, Area *room) {
    Sheet sheet = {picture, .is_text = picture->format == PICTURE_TEXT};
    double unit = sheet.is_text ? LINE : 1, top = picture->title ? TITLE_HEIGHT : 0;
    if (!picture->has_given_size)
        picture->height = (size_t)ceil(fmin(top + height, MOST_PIXELS / picture->scale) / unit);
    *room = (Area){0, top, sheet_width(picture), (double)picture->height * unit};
    buffer_format(&picture->commands,
                  "unset title; unset border; unset tics; set lmargin at screen 0; "
                  "set rmargin at screen 1; set bmargin at screen 0; set tmargin at screen 1\n"
                  "set xrange [0:%zu]; set yrange [%zu:0]\n",
                  picture->width - sheet.is_text, picture->height - sheet.is_text);
    if (picture->title)
        sheet_text(&sheet, (Spot){room->right / 2, LINE, room->right, ALIGN_CENTRE, BOLD},
                   picture->title);
    return sheet;
}

void sheet_close(Sheet *sheet) {
    static const char *const alignments[] = {"left", "center", "right"}, *const letterings[] = {
                                                                             "", BOLD_FONT,
                                                                             "rotate by 90"};
    Picture *picture = sheet->picture;
    add_layer(picture, &sheet->boxes,
              "using 1:2:1:3:2:4:5 with boxxyerror fs solid noborder lc rgb variable");
    add_layer(picture, &sheet->lines[0], "using 1:2:3:4:5 with vectors nohead lc rgb variable");
    add_layer(picture, &sheet->lines[1],
              "using 1:2:3:4:5 with vectors nohead lw 2 lc rgb variable");
    add_layer(picture, &sheet->dots[0], "using 1:2:3 with points pt 7 ps 0.9 lc rgb variable");
    add_layer(picture, &sheet->dots[1], "using 1:2:3 with points pt 7 ps 0.5 lc rgb variable");
    for (int lettering = 0; lettering < LETTERINGS; lettering++)
        for (int alignment = 0; alignment < ALIGNMENTS; alignment++) {
            char style[80];
            snprintf(style, sizeof style, "with labels %s %s", alignments[alignment],
                     letterings[lettering]);
            add_layer(picture, &sheet->texts[lettering][alignment], style);
        }
}

// In text, everything is letters in one layer.
static void put_letters(Sheet *sheet, double x, double y, const char *text) {
    put_label(&sheet->texts[PLAIN][ALIGN_LEFT], fmax(floor(x / LETTER), 0), floor(y / LINE), text,
              MOST_TEXT_BYTES);
}

void add_corner(Buffer *corners, double x, double y) {
    buffer_format(corners, "%.2f %.2f\n", x, y);
}

void sheet_shape(Sheet *sheet, Buffer *corners, unsigned colour, double opacity) {
    char style[96];
    snprintf(style, sizeof style,
             "with filledcurves closed fs transparent solid %g noborder lc rgb 0x%06x", opacity,
             colour);
    if (sheet->is_text)
        corners->size = 0;
    add_layer(sheet->picture, corners, style);
}

void sheet_box(Sheet *sheet, Area box, unsigned colour, char mark) {
    if (!sheet->is_text)
        buffer_format(&sheet->boxes, "%.2f %.2f %.2f %.2f 0x%06x\n", box.left, box.top, box.right,
                      box.bottom, colour);
    for (int i = 0; sheet->is_text && mark && i * LETTER < box.right - box.left; i++)
        put_letters(sheet, box.left + i * LETTER, (box.top + box.bottom) / 2, (char[]){mark, 0});
}

void sheet_line(Sheet *sheet, Area ends, unsigned colour, bool is_thick) {
    double across = ends.right - ends.left, down = ends.bottom - ends.top;
    if (!sheet->is_text) {
        buffer_format(&sheet->lines[is_thick], "%.2f %.2f %.2f %.2f 0x%06x\n", ends.left, ends.top,
                      across, down, colour);
        return;
    }
    int steps = (int)fmax(fabs(across) / LETTER, fabs(down) / LINE) + 1;
    const char *mark = down == 0 ? "-" : across == 0 ? "|" : ".";
    for (int i = 0; i <= steps && colour != FAINT; i++)
        put_letters(sheet, ends.left + across * i / steps, ends.top + down * i / steps, mark);
}

void sheet_dot(Sheet *sheet, double x, double y, unsigned colour, bool is_hollow) {
    if (sheet->is_text) {
        put_letters(sheet, x, y, is_hollow ? "o" : "*");
        return;
    }
    buffer_format(&sheet->dots[0], "%.2f %.2f 0x%06x\n", x, y, colour);
    if (is_hollow)
        buffer_format(&sheet->dots[1], "%.2f %.2f 0xffffff\n", x, y);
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
void sheet_text(Sheet *sheet, Spot spot, const char *text) {
    size_t letters = (size_t)text_width(text) / LETTER, most = (size_t)fmax(spot.room / LETTER, 3);
    Buffer shown = {0};
    if (spot.room > 0 && letters > most) {
        size_t head = spot.lettering == BOLD ? most - 1 : most / 3;
        buffer_add(&shown, text, (size_t)(skip_letters(text, head) - text));
        buffer_format(&shown, "…%s", skip_letters(text, letters + head + 1 - most));
        text = buffer_text(&shown);
    }
    if (!sheet->is_text)
        put_label(&sheet->texts[spot.lettering][spot.alignment], spot.x, spot.y, text,
                  MOST_TEXT_BYTES);
    else if (spot.lettering != UPRIGHT)
        put_letters(sheet, spot.x - text_width(text) * spot.alignment / 2, spot.y, text);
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
