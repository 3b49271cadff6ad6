#include <math.h>

#include "base/error.h"
#include "format/table_reader.h"
#include "plot/canvas.h"
#include "plot/cells.h"
#include "plot/plot.h"
#include "table/values.h"

// The table of tts-effect, read back to be drawn.

// tts-effect writes levels in their natural order, and names a range by its start. Decades that are
// written as 1990s are groups to it, but they have their place in time all the same.
static double *positions_of(const Names *levels) {
    Names bare = {0};
    for (size_t l = 0; l < levels->count; l++) {
        const char *level = names_text(levels, l);
        size_t length = names_length(levels, l);
        names_add(&bare, level, length - (length == 5 && strcmp(level + 3, "0s") == 0));
    }
    double *positions = allocate(levels->count, sizeof *positions);
    Scale scale = read_quantities(&bare, '\t', positions);
    bool is_curve = bare.count == levels->count && bare.count > 2 &&
                    (scale == SCALE_NUMBERS || scale == SCALE_DATES);
    for (size_t l = 0; is_curve && l < levels->count; l++) {
        is_curve = !isnan(positions[l]);
        positions[l] =
            is_curve && scale == SCALE_DATES ? years_of_days(positions[l]) : positions[l];
    }
    names_free(&bare);
    if (is_curve)
        return positions;
    free(positions);
    return NULL;
}

// What the table leaves out, or has as NA, is NaN.
typedef struct {
    uint32_t topic, level;
    double estimate, low, high, q;
} Interval;

static int by_topic_and_place(const void *left, const void *right, void *context) {
    const Interval *a = left, *b = right;
    const double *positions = context;
    if (a->topic != b->topic)
        return a->topic < b->topic ? -1 : 1;
    if (positions && positions[a->level] != positions[b->level])
        return positions[a->level] < positions[b->level] ? -1 : 1;
    return (a->level > b->level) - (a->level < b->level);
}

typedef struct {
    Names topics, levels;
    Interval *rows;
    size_t count;
    double *positions; // of the levels; NULL if they are groups
    bool has_tests;
    const Names *titles; // for the topics; the caller sets it
} EffectTable;

// The header is the current row. The rows come out by topic, and then in the order of the levels.
static EffectTable effect_table_read(TableReader *table) {
    size_t topic = column_called(table, "topic"), level = column_called(table, "level"),
           estimate = column_called(table, "estimate"), low = column_called(table, "low"),
           high = column_called(table, "high"), q = column_called(table, "q");
    EffectTable effects = {.has_tests = q != NO_COLUMN};
    for (size_t capacity = 0; table_next(table); effects.count++) {
        RESERVE(effects.rows, capacity, effects.count + 1);
        effects.rows[effects.count] = (Interval){add_plotted_topic(table, topic, &effects.topics),
                                                 add_plotted_name(table, level, &effects.levels),
                                                 plotted_or_missing(table, estimate),
                                                 plotted_or_missing(table, low),
                                                 plotted_or_missing(table, high),
                                                 plotted_or_missing(table, q)};
    }
    if (!effects.count)
        fail("%s has no effects", lines_name(table->lines));
    effects.positions = positions_of(&effects.levels);
    qsort_r(effects.rows, effects.count, sizeof *effects.rows, by_topic_and_place,
            effects.positions);
    return effects;
}

static void effect_table_free(EffectTable *effects) {
    names_free(&effects->topics);
    names_free(&effects->levels);
    free(effects->rows);
    free(effects->positions);
}

// The table of tts-effect. Levels that are numbers or dates get a curve for each topic, and groups
// a dot and an interval each. A single difference or trend puts all topics in one panel.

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

static void draw_interval(Canvas *canvas, const EffectTable *effects, const Interval *row,
                          const Ruler *ruler, double y) {
    if (!isnan(row->low) && !isnan(row->high))
        canvas_line(canvas,
                    (Area){ruler_place(ruler, row->low), y, ruler_place(ruler, row->high), y},
                    colour_of(effects, row), true);
    if (!isnan(row->estimate))
        canvas_dot(canvas, ruler_place(ruler, row->estimate), y, colour_of(effects, row),
                   is_unsure(effects, row));
}

static void draw_curve(Canvas *canvas, const EffectTable *effects, const Interval *rows,
                       size_t count, Area frame) {
    Ruler across = ruler_new(), up = shared_ruler(effects);
    for (size_t l = 0; l < effects->levels.count; l++)
        ruler_include(&across, effects->positions[l]);
    ruler_pad(&across, 0.04);
    draw_ruler_up(canvas, &up, frame);
    draw_ruler_across(canvas, &across, frame);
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
            canvas_line(canvas, step, colour_of(effects, row), true);
        if (i >= count && count <= MOST_DOTS)
            canvas_dot(canvas, x, y, colour_of(effects, row), is_unsure(effects, row));
    }
    canvas_shape(canvas, &band, colour_of(effects, rows), 0.25);
}

static double line_in(Area frame, size_t line, size_t count) {
    return frame.top + (frame.bottom - frame.top) * ((double)line + 0.5) / (double)(count + 1);
}

static void draw_groups(Canvas *canvas, const EffectTable *effects, const Interval *rows,
                        size_t count, Area frame) {
    Ruler ruler = shared_ruler(effects);
    draw_ruler_across(canvas, &ruler, frame);
    for (size_t i = 0; i < count; i++)
        draw_interval(canvas, effects, &rows[i], &ruler,
                      line_in(frame, rows[i].level, effects->levels.count));
}

// Leaves the last line of the sheet to say what is drawn.
static Canvas open_with_caption(Picture *picture, const EffectTable *effects, double height,
                                Area *room) {
    Canvas canvas = canvas_open(picture, height + 2 * LINE, room);
    room->bottom -= 2 * LINE;
    canvas_text(&canvas, (Spot){room->right / 2, room->bottom + LINE, .alignment = ALIGN_CENTRE},
                effects->has_tests
                    ? "Difference or slope, in points of share, with its interval; hollow: q > 0.05"
                    : "Mean share of the topic, with its interval");
    return canvas;
}

static void draw_panels(Picture *picture, const EffectTable *effects) {
    double margin = effects->positions ? 0 : widest_name(&effects->levels, MOST_NAME);
    Panels panels = panels_for(effects->topics.count, canvas_width(picture) - margin,
                               effects->positions ? PANEL_WIDTH : 0.75 * PANEL_WIDTH);
    size_t height = effects->positions ? CURVE_HEIGHT : (effects->levels.count + 5) * LINE;
    Area room;
    Canvas canvas = open_with_caption(picture, effects, (double)(panels.rows * height), &room);
    room.left += margin;
    for (size_t first = 0, end = 0; first < effects->count; first = end) {
        uint32_t topic = effects->rows[first].topic;
        while (end < effects->count && effects->rows[end].topic == topic)
            end++;
        Area panel = panel_area(panels, room, topic),
             frame = {panel.left + (effects->positions ? 7 : 2) * LETTER, panel.top + 2 * LINE,
                      panel.right - 2 * LETTER, panel.bottom - 2 * LINE};
        canvas_text(&canvas,
                    (Spot){panel.left + 2 * LETTER, panel.top + LINE,
                           0.88 * (frame.right - panel.left), .lettering = BOLD},
                    topic_title(effects->titles, &effects->topics, topic));
        (effects->positions ? draw_curve : draw_groups)(&canvas, effects, effects->rows + first,
                                                        end - first, frame);
        for (size_t l = 0; margin > 0 && topic % panels.columns == 0 && l < effects->levels.count;
             l++)
            canvas_text(&canvas,
                        (Spot){margin + LETTER, line_in(frame, l, effects->levels.count), margin,
                               .alignment = ALIGN_RIGHT},
                        names_text(&effects->levels, l));
    }
    canvas_close(&canvas);
}

static void draw_forest(Picture *picture, const EffectTable *effects) {
    size_t K = effects->topics.count;
    double spacing = picture->format == PICTURE_TEXT ? LINE : 1.5 * LINE,
           margin = effects->titles->count ? widest_name(effects->titles, 1.5 * MOST_NAME)
                                           : widest_name(&effects->topics, MOST_NAME);
    Area room;
    Canvas canvas =
        open_with_caption(picture, effects, (double)(K + 1) * spacing + 4 * LINE, &room);
    Area frame = {margin + 3 * LETTER, room.top + 2 * LINE, room.right - 4 * LETTER,
                  room.bottom - 2 * LINE};
    canvas_text(&canvas,
                (Spot){frame.left, room.top + LINE, frame.right - frame.left, .lettering = BOLD},
                names_text(&effects->levels, 0));
    Ruler ruler = shared_ruler(effects);
    draw_ruler_across(&canvas, &ruler, frame);
    for (const Interval *row = effects->rows; row < effects->rows + effects->count; row++) {
        double y = line_in(frame, row->topic, K);
        canvas_text(&canvas, (Spot){LETTER, y, .room = margin},
                    topic_title(effects->titles, &effects->topics, row->topic));
        draw_interval(&canvas, effects, row, &ruler, y);
    }
    canvas_close(&canvas);
}

void plot_effects(TableReader *table, const Names *titles, Picture *picture) {
    EffectTable effects = effect_table_read(table);
    effects.titles = titles;
    (effects.levels.count == 1 ? draw_forest : draw_panels)(picture, &effects);
    buffer_format(&picture->summary, "%zu topic%s at %zu level%s", effects.topics.count,
                  plural(effects.topics.count), effects.levels.count, plural(effects.levels.count));
    effect_table_free(&effects);
}
