// A sweep over K: a panel for each measure, with its best K filled in.
#include <math.h>
#include <stdio.h>

#include "base/error.h"
#include "numeric/matrix.h"
#include "numeric/vector.h"
#include "plot/canvas.h"
#include "plot/cells.h"
#include "plot/plot.h"

enum { PANEL_WIDTH = 280, PANEL_HEIGHT = 18 * LINE };

static const struct {
    const char *column, *title, *hint;
    double sign; // of a change for the better
} MEASURES[] = {{"perplexity", "Held-out perplexity", "lower is better", -1},
                {"coherence", "Coherence", "higher is better", 1},
                {"stability", "Stability", "higher is better", 1}};
enum { MEASURE_COUNT = COUNT_OF(MEASURES), K_COLUMN = MEASURE_COUNT };

// A row for each fit, by rising K: its measures, and then K.
static Matrix read_fits(TableReader *table) {
    size_t columns[MEASURE_COUNT], k_column = column_called(table, "k");
    for (size_t m = 0; m < MEASURE_COUNT; m++)
        columns[m] = column_called(table, MEASURES[m].column);
    Matrix fits = {.columns = MEASURE_COUNT + 1};
    double falling[MOST_TOPICS];
    for (size_t capacity = 0; table_next(table);) {
        if (fits.rows == MOST_TOPICS)
            lines_fail(table->lines, "more fits than the limit of %d", MOST_TOPICS);
        double *row = matrix_add_row(&fits, &capacity);
        for (size_t m = 0; m < MEASURE_COUNT; m++)
            row[m] = plotted_or_missing(table, columns[m]);
        row[K_COLUMN] = plotted_number(table, k_column);
        falling[fits.rows - 1] = -row[K_COLUMN];
    }
    if (!fits.rows)
        fail("%s has no fits", lines_name(table->lines));
    uint32_t *order = order_by_falling(falling, fits.rows);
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

static void draw_measure(Canvas *canvas, Area panel, const Matrix *fits, size_t m) {
    Area frame = {panel.left + 9 * LETTER, panel.top + 3 * LINE, panel.right - 2 * LETTER,
                  panel.bottom - 3 * LINE};
    Ruler across = {HUGE_VAL, -HUGE_VAL, .from = frame.left, .to = frame.right}, up = ruler_new();
    for (size_t i = 0; i < fits->rows; i++) {
        ruler_include(&across, matrix_row(fits, i)[K_COLUMN]);
        ruler_include(&up, matrix_row(fits, i)[m]);
    }
    ruler_pad(&across, 0.08);
    ruler_pad(&up, 0.1);
    canvas_text(canvas, (Spot){frame.left, panel.top + LINE, .lettering = BOLD}, MEASURES[m].title);
    canvas_text(canvas, (Spot){frame.left, .y = panel.top + 2 * LINE}, MEASURES[m].hint);
    canvas_text(
        canvas,
        (Spot){(frame.left + frame.right) / 2, frame.bottom + 2 * LINE, .alignment = ALIGN_CENTRE},
        "topics, K");
    draw_ruler_up(canvas, &up, frame);
    canvas_line(canvas, (Area){frame.left, frame.bottom, frame.right, frame.bottom}, GREY, false);
    const double *best = best_fit(fits, m), *before = NULL;
    double labelled = -HUGE_VAL;
    for (size_t i = 0; i < fits->rows; i++) {
        const double *row = matrix_row(fits, i);
        double x = ruler_place(&across, row[K_COLUMN]), y = ruler_place(&up, row[m]);
        char text[32];
        snprintf(text, sizeof text, "%g", row[K_COLUMN]);
        if (x - labelled > text_width(text) + LETTER)
            canvas_text(canvas,
                        (Spot){labelled = x, frame.bottom + LINE, .alignment = ALIGN_CENTRE}, text);
        if (isnan(row[m]))
            continue;
        if (before) {
            Area ends = {ruler_place(&across, before[K_COLUMN]), ruler_place(&up, before[m]), x, y};
            canvas_line(canvas, ends, palette_colour(0), true);
            if (canvas->is_text) // the line has covered it
                canvas_dot(canvas, ends.left, ends.top, palette_colour(0), before != best);
        }
        canvas_dot(canvas, x, y, palette_colour(0), row != best);
        before = row;
    }
}

void plot_sweep(TableReader *table, Picture *picture) {
    Matrix fits = read_fits(table);
    size_t known[MEASURE_COUNT], count = 0;
    for (size_t m = 0; m < MEASURE_COUNT; m++)
        if (best_fit(&fits, m))
            known[count++] = m;
    if (!count)
        fail("%s has no perplexity, coherence or stability", lines_name(table->lines));
    Panels panels = panels_for(count, canvas_width(picture),
                               picture->format == PICTURE_TEXT ? 180 : PANEL_WIDTH);
    Area room;
    Canvas canvas = canvas_open(picture, (double)(panels.rows * PANEL_HEIGHT), &room);
    for (size_t i = 0; i < count; i++)
        draw_measure(&canvas, panel_area(panels, room, i), &fits, known[i]);
    canvas_close(&canvas);
    buffer_format(&picture->summary, "%zu fit%s", fits.rows, plural(fits.rows));
    matrix_free(&fits);
}
