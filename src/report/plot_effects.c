// The table of tts-effect. Levels that are numbers or dates get a curve for each topic, and groups
// a dot and an interval each. A single difference or trend puts all topics in one panel.
#include "report/plot.h"

#include <math.h>

#include "report/cells.h"
#include "report/effect_table.h"
#include "report/ruler.h"

enum { PANEL_WIDTH = 215, CURVE_HEIGHT = 11 * LINE, MOST_DOTS = 15, MOST_NAME = 28 * LETTER };
static const double SURE = 0.05; // a q above this gets a hollow dot

// All panels share a scale, which starts from 0. The wide interval of a level with few documents
// may run off it: it reaches at most as far again as the estimates do.
static Ruler shared_ruler(const EffectTable *effects) {
    Ruler ruler = {.is_percent = true};
    for (size_t i = 0; i < effects->count; i++)
        ruler_include(&ruler, effects->rows[i].estimate);
    double reach = effects->has_tests ? HUGE_VAL : ruler.high - ruler.low,
           least = effects->has_tests ? -HUGE_VAL : ruler.low, most = ruler.high + reach;
    for (const Interval *row = effects->rows; row < effects->rows + effects->count; row++) {
        ruler_include(&ruler, row->low < least ? least : row->low);
        ruler_include(&ruler, row->high > most ? most : row->high);
    }
    ruler_pad(&ruler, 0.04);
    return ruler;
}

static bool is_unsure(const EffectTable *effects, const Interval *row) {
    return effects->has_tests && !(row->q <= SURE);
}

static unsigned colour_of(const EffectTable *effects, const Interval *row) {
    return topic_colour(&effects->topics, row->topic);
}

static void draw_interval(Sheet *sheet, const EffectTable *effects, const Interval *row,
                          const Ruler *ruler, double y) {
    if (!isnan(row->low) && !isnan(row->high))
        sheet_line(sheet, (Area){ruler_place(ruler, row->low), y, ruler_place(ruler, row->high), y},
                   colour_of(effects, row), true);
    if (!isnan(row->estimate))
        sheet_dot(sheet, ruler_place(ruler, row->estimate), y, colour_of(effects, row),
                  is_unsure(effects, row));
}

static void draw_curve(Sheet *sheet, const EffectTable *effects, const Interval *rows, size_t count,
                       Area frame) {
    Ruler across = ruler_new(), up = shared_ruler(effects);
    for (size_t l = 0; l < effects->levels.count; l++)
        ruler_include(&across, effects->positions[l]);
    ruler_pad(&across, 0.04);
    draw_ruler_up(sheet, &up, frame);
    draw_ruler_across(sheet, &across, frame);
    Buffer band = {0};
    Area step = {.right = NAN};
    for (size_t i = 0; i < 2 * count;
         i++) { // along the band's upper edge, and back along its lower
        const Interval *row = &rows[i < count ? i : 2 * count - 1 - i];
        double x = ruler_place(&across, effects->positions[row->level]),
               y = ruler_place(&up, row->estimate);
        if (!isnan(row->low) && !isnan(row->high))
            add_corner(&band, x, ruler_place(&up, i < count ? row->high : row->low));
        if (isnan(row->estimate))
            continue;
        step = (Area){step.right, step.bottom, x, y};
        if (i < count && !isnan(step.left))
            sheet_line(sheet, step, colour_of(effects, row), true);
        if (i >= count && count <= MOST_DOTS)
            sheet_dot(sheet, x, y, colour_of(effects, row), is_unsure(effects, row));
    }
    sheet_shape(sheet, &band, colour_of(effects, rows), 0.25);
}

static double line_in(Area frame, size_t line, size_t count) {
    return frame.top + (frame.bottom - frame.top) * ((double)line + 0.5) / (double)(count + 1);
}

static void draw_groups(Sheet *sheet, const EffectTable *effects, const Interval *rows,
                        size_t count, Area frame) {
    Ruler ruler = shared_ruler(effects);
    draw_ruler_across(sheet, &ruler, frame);
    for (size_t i = 0; i < count; i++)
        draw_interval(sheet, effects, &rows[i], &ruler,
                      line_in(frame, rows[i].level, effects->levels.count));
}

// Leaves the last line of the sheet to say what is drawn.
static Sheet open_with_caption(Picture *picture, const EffectTable *effects, double height,
                               Area *room) {
    Sheet sheet = sheet_open(picture, height + 2 * LINE, room);
    room->bottom -= 2 * LINE;
    sheet_text(&sheet, (Spot){room->right / 2, room->bottom + LINE, .alignment = ALIGN_CENTRE},
               effects->has_tests
                   ? "Difference or slope, in points of share, with its interval; hollow: q > 0.05"
                   : "Mean share of the topic, with its interval");
    return sheet;
}

static void draw_panels(Picture *picture, const EffectTable *effects) {
    double margin = effects->positions ? 0 : widest_name(&effects->levels, MOST_NAME);
    Panels panels = panels_for(effects->topics.count, sheet_width(picture) - margin,
                               effects->positions ? PANEL_WIDTH : 0.75 * PANEL_WIDTH);
    size_t height = effects->positions ? CURVE_HEIGHT : (effects->levels.count + 5) * LINE;
    Area room;
    Sheet sheet = open_with_caption(picture, effects, (double)(panels.rows * height), &room);
    room.left += margin;
    for (size_t first = 0, end = 0; first < effects->count; first = end) {
        uint32_t topic = effects->rows[first].topic;
        while (end < effects->count && effects->rows[end].topic == topic)
            end++;
        Area panel = panel_area(panels, room, topic),
             frame = {panel.left + (effects->positions ? 7 : 2) * LETTER, panel.top + 2 * LINE,
                      panel.right - 2 * LETTER, panel.bottom - 2 * LINE};
        sheet_text(&sheet,
                   (Spot){panel.left + 2 * LETTER, panel.top + LINE,
                          0.88 * (frame.right - panel.left), .lettering = BOLD},
                   topic_title(effects->titles, &effects->topics, topic));
        (effects->positions ? draw_curve : draw_groups)(&sheet, effects, effects->rows + first,
                                                        end - first, frame);
        for (size_t l = 0; margin > 0 && topic % panels.columns == 0 && l < effects->levels.count;
             l++)
            sheet_text(&sheet,
                       (Spot){margin + LETTER, line_in(frame, l, effects->levels.count), margin,
                              .alignment = ALIGN_RIGHT},
                       names_text(&effects->levels, l));
    }
    sheet_close(&sheet);
}

static void draw_forest(Picture *picture, const EffectTable *effects) {
    size_t K = effects->topics.count;
    double spacing = picture->format == PICTURE_TEXT ? LINE : 1.5 * LINE,
           margin = effects->titles->count ? widest_name(effects->titles, 1.5 * MOST_NAME)
                                           : widest_name(&effects->topics, MOST_NAME);
    Area room;
    Sheet sheet = open_with_caption(picture, effects, (double)(K + 1) * spacing + 4 * LINE, &room);
    Area frame = {margin + 3 * LETTER, room.top + 2 * LINE, room.right - 4 * LETTER,
                  room.bottom - 2 * LINE};
    sheet_text(&sheet,
               (Spot){frame.left, room.top + LINE, frame.right - frame.left, .lettering = BOLD},
               names_text(&effects->levels, 0));
    Ruler ruler = shared_ruler(effects);
    draw_ruler_across(&sheet, &ruler, frame);
    for (const Interval *row = effects->rows; row < effects->rows + effects->count; row++) {
        double y = line_in(frame, row->topic, K);
        sheet_text(&sheet, (Spot){LETTER, y, .room = margin},
                   topic_title(effects->titles, &effects->topics, row->topic));
        draw_interval(&sheet, effects, row, &ruler, y);
    }
    sheet_close(&sheet);
}

void plot_effects(TableReader *table, const Names *titles, Picture *picture) {
    EffectTable effects = effect_table_read(table);
    effects.titles = titles;
    (effects.levels.count == 1 ? draw_forest : draw_panels)(picture, &effects);
    buffer_format(&picture->summary, "%zu topic%s at %zu level%s", effects.topics.count,
                  plural(effects.topics.count), effects.levels.count, plural(effects.levels.count));
    effect_table_free(&effects);
}
