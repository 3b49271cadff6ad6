// A sweep over K: a panel for each measure, with its best K filled in.
#include <math.h>
#include <stdio.h>

#include "base/error.h"
#include "numeric/matrix.h"
#include "plot/drawing/panels.h"
#include "plot/input_table.h"
#include "plot/plot.h"

enum { PANEL_WIDTH = 280, TEXT_PANEL_WIDTH = 180, PANEL_HEIGHT = 18 * LINE };

static const struct {
    const char *column, *title, *hint;
    double sign; // of a change for the better
} MEASURES[] = {{"perplexity", "Held-out perplexity", "lower is better", -1},
                {"coherence", "Coherence", "higher is better", 1},
                {"stability", "Stability", "higher is better", 1}};
enum { MEASURE_COUNT = COUNT_OF(MEASURES), K_COLUMN = MEASURE_COUNT };

// A row for each fit, by rising K: its measures, and then K.
static Matrix read_fits(TableReader *table) {
    size_t columns[MEASURE_COUNT], k_column = column_named(table, "k");
    for (size_t m = 0; m < MEASURE_COUNT; m++)
        columns[m] = column_named(table, MEASURES[m].column);
    Matrix fits = {.columns = MEASURE_COUNT + 1};
    double keys[MOST_TOPICS];
    for (size_t capacity = 0; table_next(table);) {
        if (fits.rows == MOST_TOPICS)
            lines_fail(table->lines, "more fits than the limit of %d", MOST_TOPICS);
        double *row = matrix_add_row(&fits, &capacity);
        for (size_t m = 0; m < MEASURE_COUNT; m++)
            row[m] = number_or_nan_in(table, columns[m]);
        row[K_COLUMN] = number_in(table, k_column);
        keys[fits.rows - 1] = -row[K_COLUMN];
    }
    if (!fits.rows)
        fail("%s has no fits", lines_name(table->lines));
    uint32_t *order = order_by_falling(keys, fits.rows);
    matrix_keep_rows(&fits, order, fits.rows);
    free(order);
    return fits;
}

// The row with the best value of a measure, or NULL if none has any.
static const double *best_fit(const Matrix *fits, size_t m) {
    const double *best = NULL;
    for (size_t i = 0; i < fits->rows; i++) {
        const double *row = matrix_row(fits, i);
        if (!isnan(row[m]) && (!best || MEASURES[m].sign * (row[m] - best[m]) > 0))
            best = row;
    }
    return best;
}

// A K is left out if it would touch the one before.
static void draw_k_labels(Canvas *canvas, const Matrix *fits, const PlotAxis *axis, double y) {
    double last = -HUGE_VAL;
    for (size_t i = 0; i < fits->rows; i++) {
        double K = matrix_row(fits, i)[K_COLUMN], x = axis_pixel(axis, K);
        char text[32];
        snprintf(text, sizeof text, "%g", K);
        if (x - last <= text_width(text) + LETTER)
            continue;
        canvas_text(canvas, (TextPlace){x, y, .alignment = ALIGN_CENTRE}, text);
        last = x;
    }
}

static void draw_values(Canvas *canvas, const Matrix *fits, size_t m, const PlotAxis *x,
                        const PlotAxis *y) {
    const double *best = best_fit(fits, m), *before = NULL;
    unsigned colour = palette_colour(0);
    for (size_t i = 0; i < fits->rows; i++) {
        const double *row = matrix_row(fits, i);
        if (isnan(row[m]))
            continue;
        Point at = {axis_pixel(x, row[K_COLUMN]), axis_pixel(y, row[m])};
        if (before) {
            Point from = {axis_pixel(x, before[K_COLUMN]), axis_pixel(y, before[m])};
            canvas_line(canvas, from, at, colour, true);
            if (canvas->is_text) // the line has covered it
                canvas_dot(canvas, from, colour, before != best);
        }
        canvas_dot(canvas, at, colour, row != best);
        before = row;
    }
}

static Range column_range(const Matrix *fits, size_t column, double padding) {
    Range range = EMPTY_RANGE;
    for (size_t i = 0; i < fits->rows; i++)
        range_include(&range, matrix_row(fits, i)[column]);
    return range_padded(range, padding);
}

static void draw_measure(Canvas *canvas, Area panel, const Matrix *fits, size_t m) {
    Area area = {panel.left + 9 * LETTER, panel.top + 3 * LINE, panel.right - 2 * LETTER,
                 panel.bottom - 3 * LINE};
    PlotAxis x = x_axis(column_range(fits, K_COLUMN, 0.08), area, false),
             y = y_axis(column_range(fits, m, 0.1), area, false);
    canvas_text(canvas, (TextPlace){area.left, panel.top + LINE, .style = BOLD}, MEASURES[m].title);
    canvas_text(canvas, (TextPlace){area.left, .y = panel.top + 2 * LINE}, MEASURES[m].hint);
    canvas_text(canvas,
                (TextPlace){(area.left + area.right) / 2, area.bottom + 2 * LINE,
                            .alignment = ALIGN_CENTRE},
                "topics, K");
    draw_y_axis(canvas, &y, area);
    draw_baseline(canvas, area);
    draw_k_labels(canvas, fits, &x, area.bottom + LINE);
    draw_values(canvas, fits, m, &x, &y);
}

void plot_sweep(TableReader *table, Picture *picture) {
    Matrix fits = read_fits(table);
    size_t known[MEASURE_COUNT], count = 0;
    for (size_t m = 0; m < MEASURE_COUNT; m++)
        if (best_fit(&fits, m))
            known[count++] = m;
    if (!count)
        fail("%s has no perplexity, coherence or stability", lines_name(table->lines));
    Panels panels = panels_for(count, sheet_width(picture),
                               picture->format == PICTURE_TEXT ? TEXT_PANEL_WIDTH : PANEL_WIDTH);
    Area room;
    Canvas canvas = canvas_open_sheet(picture, (double)(panels.rows * PANEL_HEIGHT), &room);
    for (size_t i = 0; i < count; i++)
        draw_measure(&canvas, panel_area(panels, room, i), &fits, known[i]);
    canvas_close(&canvas);
    buffer_format(&picture->summary, "%zu fit%s", fits.rows, plural(fits.rows));
    matrix_free(&fits);
}
