// The table of tts-effect. Levels that are numbers or dates get a curve for each topic, and groups
// a dot and an interval each. A single difference or trend puts all topics in one panel.
#include <math.h>

#include "base/error.h"
#include "plot/drawing/panels.h"
#include "plot/input_table.h"
#include "plot/plot.h"

enum { PANEL_WIDTH = 215, CURVE_HEIGHT = 11 * LINE, MOST_NAME = 28 * LETTER };
static const double SIGNIFICANCE = 0.05; // a q above this gets a hollow dot

// What the table leaves out, or has as NA, is NaN.
typedef struct {
    uint32_t topic, level;
    double estimate, low, high, q;
} Interval;

typedef struct {
    Names topics, levels;
    Interval *rows;
    size_t count;
    Curve curve;
    bool has_tests;
    Range range;               // of the axis that all panels share
    const TopicTitles *titles; // for the topics
} EffectTable;

static int by_topic_and_position(const void *left, const void *right, void *context) {
    const Interval *a = left, *b = right;
    const double *positions = context;
    if (a->topic != b->topic)
        return a->topic < b->topic ? -1 : 1;
    if (positions && positions[a->level] != positions[b->level])
        return positions[a->level] < positions[b->level] ? -1 : 1;
    return (a->level > b->level) - (a->level < b->level);
}

static Range shared_range(const EffectTable *effects) {
    EffectExtent extent = {0};
    for (const Interval *row = effects->rows; row < effects->rows + effects->count; row++)
        effect_extent_add(&extent, row->estimate, row->low, row->high);
    return effect_range(extent, effects->has_tests);
}

// The rows come out by topic, and then in the order of the levels.
static EffectTable effect_table_read(TableReader *table, const TopicTitles *titles) {
    size_t topic = column_named(table, "topic"), level = column_named(table, "level"),
           estimate = column_named(table, "estimate"), low = column_named(table, "low"),
           high = column_named(table, "high"), q = column_named(table, "q");
    EffectTable effects = {.has_tests = q != NO_COLUMN, .titles = titles};
    for (size_t capacity = 0; table_next(table); effects.count++) {
        RESERVE(effects.rows, capacity, effects.count + 1);
        effects.rows[effects.count] = (Interval){add_topic_in(table, topic, &effects.topics),
                                                 add_name_in(table, level, &effects.levels),
                                                 number_or_nan_in(table, estimate),
                                                 number_or_nan_in(table, low),
                                                 number_or_nan_in(table, high),
                                                 number_or_nan_in(table, q)};
    }
    if (!effects.count)
        fail("%s has no effects", lines_name(table->lines));
    effects.range = shared_range(&effects);
    effects.curve = curve_of_names(&effects.levels);
    qsort_r(effects.rows, effects.count, sizeof *effects.rows, by_topic_and_position,
            effects.curve.positions);
    return effects;
}

static void effect_table_free(EffectTable *effects) {
    names_free(&effects->topics);
    names_free(&effects->levels);
    free(effects->rows);
    free(effects->curve.positions);
}

static unsigned colour_of(const EffectTable *effects, const Interval *row) {
    return topic_colour(&effects->topics, row->topic);
}

static bool has_interval(const Interval *row) {
    return !isnan(row->low) && !isnan(row->high);
}

static void draw_estimate(Canvas *canvas, const EffectTable *effects, const Interval *row,
                          Point at) {
    if (!isnan(row->estimate))
        canvas_dot(canvas, at, colour_of(effects, row),
                   effects->has_tests && !(row->q <= SIGNIFICANCE));
}

static void draw_interval(Canvas *canvas, const EffectTable *effects, const Interval *row,
                          const PlotAxis *axis, double y) {
    if (has_interval(row))
        canvas_line(canvas, (Point){axis_pixel(axis, row->low), y},
                    (Point){axis_pixel(axis, row->high), y}, colour_of(effects, row), true);
    draw_estimate(canvas, effects, row, (Point){axis_pixel(axis, row->estimate), y});
}

// Goes along the upper edge of the intervals' band, joining the estimates, and comes back along its
// lower edge, putting dots on them.
static void draw_curve(Canvas *canvas, const EffectTable *effects, const Interval *rows,
                       size_t count, Area area) {
    Range positions = EMPTY_RANGE;
    for (size_t l = 0; l < effects->levels.count; l++)
        range_include(&positions, effects->curve.positions[l]);
    PlotAxis x = x_axis(range_padded(positions, 0.04), area, effects->curve.ticks),
             y = y_axis(effects->range, area, TICKS_PERCENT);
    draw_y_axis(canvas, &y, area);
    draw_x_axis(canvas, &x, area);
    PointList band = {0};
    Point before = {NAN, NAN};
    for (size_t i = 0; i < count; i++) {
        const Interval *row = &rows[i];
        Point at = {axis_pixel(&x, effects->curve.positions[row->level]),
                    axis_pixel(&y, row->estimate)};
        if (has_interval(row))
            point_list_add(&band, at.x, axis_pixel(&y, row->high));
        if (isnan(row->estimate))
            continue;
        if (!isnan(before.x))
            canvas_line(canvas, before, at, colour_of(effects, row), true);
        before = at;
    }
    for (size_t i = count; i-- > 0;) {
        const Interval *row = &rows[i];
        Point at = {axis_pixel(&x, effects->curve.positions[row->level]),
                    axis_pixel(&y, row->estimate)};
        if (has_interval(row))
            point_list_add(&band, at.x, axis_pixel(&y, row->low));
        if (count <= MOST_CURVE_DOTS)
            draw_estimate(canvas, effects, row, at);
    }
    canvas_shape(canvas, &band, colour_of(effects, rows), 0.25);
}

// The height of one of `count` lines, which are spread evenly over the area.
static double line_height(Area area, size_t line, size_t count) {
    return area.top + (area.bottom - area.top) * ((double)line + 0.5) / (double)(count + 1);
}

static void draw_groups(Canvas *canvas, const EffectTable *effects, const Interval *rows,
                        size_t count, Area area) {
    PlotAxis axis = x_axis(effects->range, area, TICKS_PERCENT);
    draw_x_axis(canvas, &axis, area);
    for (size_t i = 0; i < count; i++)
        draw_interval(canvas, effects, &rows[i], &axis,
                      line_height(area, rows[i].level, effects->levels.count));
}

static void draw_level_names(Canvas *canvas, const Names *levels, Area area, double margin) {
    for (size_t l = 0; l < levels->count; l++)
        canvas_text(canvas,
                    (TextPlace){margin + LETTER, line_height(area, l, levels->count), margin,
                                .alignment = ALIGN_RIGHT},
                    names_text(levels, l));
}

// Leaves the last line of the sheet to say what is drawn.
static Canvas open_with_caption(Picture *picture, const EffectTable *effects, double height,
                                Area *room) {
    Canvas canvas = canvas_open_sheet(picture, height + 2 * LINE, room);
    room->bottom -= 2 * LINE;
    canvas_text(&canvas,
                (TextPlace){room->right / 2, room->bottom + LINE, .alignment = ALIGN_CENTRE},
                effects->has_tests
                    ? "Difference or slope, in points of share, with its interval; hollow: q > 0.05"
                    : "Mean share of the topic, with its interval");
    return canvas;
}

static void draw_panels(Picture *picture, const EffectTable *effects) {
    double margin = effects->curve.positions ? 0 : widest_name(&effects->levels, MOST_NAME);
    Panels panels = panels_for(effects->topics.count, sheet_width(picture) - margin,
                               effects->curve.positions ? PANEL_WIDTH : 0.75 * PANEL_WIDTH);
    size_t height = effects->curve.positions ? CURVE_HEIGHT : (effects->levels.count + 5) * LINE;
    Area room;
    Canvas canvas = open_with_caption(picture, effects, (double)(panels.rows * height), &room);
    room.left += margin;
    for (size_t first = 0, end = 0; first < effects->count; first = end) {
        uint32_t topic = effects->rows[first].topic;
        while (end < effects->count && effects->rows[end].topic == topic)
            end++;
        Area panel = panel_area(panels, room, topic),
             area = {panel.left + (effects->curve.positions ? 7 : 2) * LETTER, panel.top + 2 * LINE,
                     panel.right - 2 * LETTER, panel.bottom - 2 * LINE};
        canvas_text(&canvas,
                    (TextPlace){panel.left + 2 * LETTER, panel.top + LINE,
                                0.88 * (area.right - panel.left), .style = BOLD},
                    topic_title(effects->titles, &effects->topics, topic));
        (effects->curve.positions ? draw_curve : draw_groups)(
            &canvas, effects, effects->rows + first, end - first, area);
        if (margin > 0 && topic % panels.columns == 0)
            draw_level_names(&canvas, &effects->levels, area, margin);
    }
    canvas_close(&canvas);
}

static void draw_single_level(Picture *picture, const EffectTable *effects) {
    size_t K = effects->topics.count;
    double spacing = picture->format == PICTURE_TEXT ? LINE : 1.5 * LINE, margin = 0;
    for (size_t k = 0; k < K; k++)
        margin = fmax(margin, text_width(topic_title(effects->titles, &effects->topics, k)));
    margin = fmin(margin, 1.5 * MOST_NAME);
    Area room;
    Canvas canvas =
        open_with_caption(picture, effects, (double)(K + 1) * spacing + 4 * LINE, &room);
    Area area = {margin + 3 * LETTER, room.top + 2 * LINE, room.right - 4 * LETTER,
                 room.bottom - 2 * LINE};
    canvas_text(&canvas,
                (TextPlace){area.left, room.top + LINE, area.right - area.left, .style = BOLD},
                names_text(&effects->levels, 0));
    PlotAxis axis = x_axis(effects->range, area, TICKS_PERCENT);
    draw_x_axis(&canvas, &axis, area);
    for (const Interval *row = effects->rows; row < effects->rows + effects->count; row++) {
        double y = line_height(area, row->topic, K);
        canvas_text(&canvas, (TextPlace){LETTER, y, .width = margin},
                    topic_title(effects->titles, &effects->topics, row->topic));
        draw_interval(&canvas, effects, row, &axis, y);
    }
    canvas_close(&canvas);
}

void plot_effects(TableReader *table, const TopicTitles *titles, Picture *picture) {
    EffectTable effects = effect_table_read(table, titles);
    (effects.levels.count == 1 ? draw_single_level : draw_panels)(picture, &effects);
    buffer_format(&picture->summary, "%zu topic%s at %zu level%s", effects.topics.count,
                  plural(effects.topics.count), effects.levels.count, plural(effects.levels.count));
    effect_table_free(&effects);
}
