// The scree plot: the eigenvalues, with the knee and the level of the noise.
#include "base/error.h"
#include "plot/drawing/canvas.h"
#include "plot/input_table.h"
#include "plot/plot.h"

enum { K_COLUMN, EIGENVALUE_COLUMN };
enum { EIGENVALUE_COLOUR = 0, NOISE_COLOUR = 5 };

// The first eigenvalue would dwarf the rest, and is left out.
static PointList read_eigenvalues(TableReader *table) {
    PointList eigenvalues = {0};
    while (table_next(table)) {
        double k = number_in(table, K_COLUMN);
        if (k > 1)
            point_list_add(&eigenvalues, k, number_in(table, EIGENVALUE_COLUMN));
    }
    if (!eigenvalues.count)
        fail("there is no eigenvalue after the first");
    return eigenvalues;
}

void plot_scree(TableReader *table, Picture *picture) {
    PointList eigenvalues = read_eigenvalues(table);
    double last = eigenvalues.points[eigenvalues.count - 1].x, knee = 0, noise = 0;
    Canvas canvas =
        canvas_open_frame(picture, "k", (Range){1, last + 1}, "eigenvalue", EMPTY_RANGE);
    canvas_curve(&canvas, &eigenvalues, palette_colour(EIGENVALUE_COLOUR));
    if (stream_header_numbers(&table->comments, "knee", &knee, 1) && knee >= 1) {
        Buffer name = {0};
        buffer_format(&name, "knee, after %.0f", knee);
        canvas_line_at_x(&canvas, knee + 0.5, buffer_text(&name));
        buffer_free(&name);
    }
    if (stream_header_numbers(&table->comments, "noise", &noise, 1) && noise != 0)
        canvas_line_at_y(&canvas, noise, "noise", palette_colour(NOISE_COLOUR));
    canvas_close(&canvas);
    buffer_format(&picture->summary, "eigenvalues 2 to %.0f", last);
}
