#include "plot/drawing/panels.h"

#include <stdio.h>

#include "plot/layout/date_ticks.h"

// The least pixels between two ticks.
enum { X_TICK_GAP = 7 * LETTER, Y_TICK_GAP = 2 * LINE, MOST_TICKS = 100 };

// A tick that misses the range by this share of a step has only been rounded out of it.
static const double ROUNDING = 1e-9;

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

PlotAxis x_axis(Range range, Area area, TickStyle ticks) {
    return (PlotAxis){range, area.left, area.right, ticks};
}

PlotAxis y_axis(Range range, Area area, TickStyle ticks) {
    return (PlotAxis){range, area.bottom, area.top, ticks};
}

double axis_pixel(const PlotAxis *axis, double value) {
    double share = (value - axis->range.low) / (axis->range.high - axis->range.low);
    return axis->from + (axis->to - axis->from) * fmin(fmax(share, 0), 1);
}

// The least of 1, 2, 2.5 and 5 times a power of ten that keeps the ticks `gap` pixels apart.
static double tick_step(const PlotAxis *axis, double gap) {
    double ticks = fmin(fmax(fabs(axis->to - axis->from) / gap, 2.5), MOST_TICKS),
           rough = (axis->range.high - axis->range.low) / ticks,
           power = pow(10, floor(log10(rough))), factor = rough / power;
    return power * (factor <= 1 ? 1 : factor <= 2 ? 2 : factor <= 2.5 ? 2.5 : factor <= 5 ? 5 : 10);
}

static void draw_tick(Canvas *canvas, const PlotAxis *axis, Area area, bool is_x, double value,
                      const char *text) {
    double at = axis_pixel(axis, value);
    unsigned colour = value == 0 ? GREY : FAINT;
    if (is_x) {
        canvas_line(canvas, (Point){at, area.top}, (Point){at, area.bottom}, colour, false);
        canvas_text(canvas, (TextPlace){at, area.bottom + LINE, .alignment = ALIGN_CENTRE}, text);
    } else {
        canvas_line(canvas, (Point){area.left, at}, (Point){area.right, at}, colour, false);
        canvas_text(canvas, (TextPlace){area.left - LETTER, at, .alignment = ALIGN_RIGHT}, text);
    }
}

static void draw_ticks(Canvas *canvas, const PlotAxis *axis, Area area, bool is_x) {
    if (axis->ticks == TICKS_DATES) {
        DateTicks ticks = date_ticks(axis->range, fabs(axis->to - axis->from) / LETTER);
        for (size_t i = 0; i < ticks.labels.count; i++)
            draw_tick(canvas, axis, area, is_x, ticks.positions[i], names_text(&ticks.labels, i));
        date_ticks_free(&ticks);
        return;
    }
    double step = tick_step(axis, is_x ? X_TICK_GAP : Y_TICK_GAP);
    if (axis->ticks == TICKS_YEARS)
        step = ceil(step);
    double first = ceil(axis->range.low / step - ROUNDING);
    bool is_percent = axis->ticks == TICKS_PERCENT;
    for (int i = 0; i <= MOST_TICKS && first + i <= axis->range.high / step + ROUNDING; i++) {
        double value = (first + i) * step;
        char text[32];
        snprintf(text, sizeof text, "%.7g%s", value * (is_percent ? 100 : 1),
                 is_percent ? "%" : "");
        draw_tick(canvas, axis, area, is_x, value, text);
    }
}

void draw_baseline(Canvas *canvas, Area area) {
    canvas_line(canvas, (Point){area.left, area.bottom}, (Point){area.right, area.bottom}, GREY,
                false);
}

void draw_x_axis(Canvas *canvas, const PlotAxis *axis, Area area) {
    draw_ticks(canvas, axis, area, true);
    draw_baseline(canvas, area);
}

void draw_y_axis(Canvas *canvas, const PlotAxis *axis, Area area) {
    draw_ticks(canvas, axis, area, false);
}
