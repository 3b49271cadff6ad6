// A cloud along two of its coordinates, with its vertices and the names of its outlying words.
#include <math.h>
#include <stdio.h>

#include "base/error.h"
#include "estimate/vertex/vertex.h"
#include "format/cloud.h"
#include "numeric/vector.h"
#include "plot/cells.h"
#include "plot/plot.h"

enum { KIND, WORD, FREQUENCY, FIRST_COORDINATE = 4 };
enum { LABEL_BYTES = 28, MOST_JOINED = 8, MOST_NAMED = 20, VERTEX_REACH = 8 };

typedef struct {
    double *values; // of each word
    double low, high, median;
} Axis;

// Labels lie on a grid of letters, so that none covers another.
typedef struct {
    Axis x, y;
    bool is_text;
    double columns, rows;
    Names taken;         // cells of the grid
    Buffer labels[2][2]; // of words and of vertices; to the right of the point and to its left
} Frame;

// Unlike cloud_read, this takes a word twice, as when two clouds are drawn over each other.
static Cloud read_rows(TableReader *table) {
    if (table->columns < FIRST_COORDINATE)
        lines_fail(table->lines, "a cloud has the columns kind, word, frequency and weight");
    Cloud cloud = {.points.columns = table->columns - FIRST_COORDINATE};
    cloud.vertices = cloud.points;
    DistinctNames distinct = {.names = &cloud.words};
    for (size_t capacities[3] = {0}; table_next(table);) {
        bool is_vertex = strcmp(table->fields[KIND].text, "vertex") == 0;
        size_t count = cloud.points.rows;
        double *row =
            matrix_add_row(is_vertex ? &cloud.vertices : &cloud.points, &capacities[is_vertex]);
        for (size_t c = 0; c < cloud.points.columns; c++)
            row[c] = plotted_number(table, FIRST_COORDINATE + c);
        if (is_vertex)
            continue;
        RESERVE(cloud.frequencies, capacities[2], count + 1);
        cloud.frequencies[count] = fmax(plotted_number(table, FREQUENCY), 0);
        add_distinct(&distinct, table_name(table, WORD));
    }
    distinct_names_finish(&distinct, lines_name(table->lines));
    if (!cloud.points.rows)
        fail("the cloud has no words");
    return cloud;
}

// Spans the bulk of the words, those extremes that are near, and every vertex but one so far that
// the words would shrink to a line.
static Axis axis_of(const Cloud *cloud, size_t coordinate, bool whole) {
    size_t n = cloud->points.rows;
    double *values = allocate(n, sizeof *values);
    for (size_t i = 0; i < n; i++)
        values[i] = coordinate ? matrix_row(&cloud->points, i)[coordinate - 1]
                               : log10(cloud->frequencies[i] + 1e-15);
    uint32_t *order = order_by_falling(values, n);
    double low = values[order[n - 1 - n / 50]], high = values[order[n / 50]];
    double reach = whole || high == low ? HUGE_VAL : 1.5 * (high - low);
    Axis axis = {values, low, high, values[order[n / 2]]};
    for (size_t i = 0; i < 2 + (coordinate ? cloud->vertices.rows : 0); i++) {
        double value = i < 2 ? values[order[i * (n - 1)]]
                             : matrix_row(&cloud->vertices, i - 2)[coordinate - 1];
        if (fmax(low - value, value - high) > (i < 2 ? 1 : VERTEX_REACH) * reach)
            continue;
        axis.low = fmin(axis.low, value);
        axis.high = fmax(axis.high, value);
    }
    double margin = axis.high > axis.low ? 0.1 * (axis.high - axis.low) : 1;
    axis.low -= margin;
    axis.high += margin;
    free(order);
    return axis;
}

static double pinned(const Axis *axis, double value) {
    return fmin(fmax(value, axis->low), axis->high);
}

// How far along the axis a value lies, from 0 to 1 within the frame.
static double along(const Axis *axis, double value) {
    return (value - axis->low) / (axis->high - axis->low);
}

// Whether a cell of the grid was taken; with `take`, it is from here on.
static bool visit_cell(Frame *frame, double row, double column, bool take) {
    char key[64] = {0};
    size_t length = (size_t)snprintf(key, sizeof key, "%g %g", row, column);
    bool was_taken = names_find(&frame->taken, key, length) != NO_NAME;
    if (take)
        names_add(&frame->taken, key, length);
    return was_taken;
}

// A vertex is always labelled, and a word only where there is room.
static bool try_label(Frame *frame, double x, double y, const char *text, bool is_vertex) {
    x = pinned(&frame->x, x);
    y = pinned(&frame->y, y);
    int letters = (int)smaller(strlen(text), LABEL_BYTES) + 2, spacing = !frame->is_text;
    double row = floor(along(&frame->y, y) * frame->rows),
           first = floor(along(&frame->x, x) * frame->columns);
    bool is_left = first + letters > frame->columns;
    first -= is_left ? letters : 0;
    for (int i = 0; i < letters && !is_vertex; i++)
        if (visit_cell(frame, row, first + i, false))
            return false;
    for (int i = -1; i < letters; i++)
        for (int above = -spacing; above <= spacing; above++)
            visit_cell(frame, row + above, first + i, true);
    put_label(&frame->labels[is_vertex][is_left], x, y, text, LABEL_BYTES);
    return true;
}

static size_t nearest_vertex(const Cloud *cloud, size_t word) {
    size_t nearest = 0, size = cloud->points.columns;
    const double *point = matrix_row(&cloud->points, word);
    for (size_t k = 1; k < cloud->vertices.rows; k++)
        if (squared_distance(point, matrix_row(&cloud->vertices, k), size) <
            squared_distance(point, matrix_row(&cloud->vertices, nearest), size))
            nearest = k;
    return nearest;
}

// Returns how many words lie beyond the frame, and are drawn on its edge.
static size_t draw_words(Picture *picture, const Frame *frame, const Cloud *cloud) {
    size_t n = cloud->points.rows, beyond = 0;
    double most = cloud->frequencies[vector_argmax(cloud->frequencies, n)];
    Buffer dots = {0};
    for (size_t i = 0; i < n; i++) {
        double x = pinned(&frame->x, frame->x.values[i]), y = pinned(&frame->y, frame->y.values[i]);
        beyond += x != frame->x.values[i] || y != frame->y.values[i];
        buffer_format(&dots, "%.9g %.9g %.9g 0x50%06x\n", x, y,
                      0.2 + pow(cloud->frequencies[i] / (most > 0 ? most : 1), 0.4),
                      palette_colour(nearest_vertex(cloud, i)));
    }
    add_layer(picture, &dots,
              frame->is_text ? "with dots"
                             : "using 1:2:3:4 with points pt 7 ps variable lc rgb variable");
    return beyond;
}

// With the frequency up, the vertices lie along the top.
static double height_of(const Frame *frame, const Cloud *cloud, size_t up, size_t k) {
    return up ? matrix_row(&cloud->vertices, k)[up - 1]
              : frame->y.high - 0.04 * (frame->y.high - frame->y.low);
}

// A word that names a vertex gets the last claim to a label of its own.
static void draw_vertices(Picture *picture, Frame *frame, const Cloud *cloud, CloudView view,
                          double *claims) {
    size_t K = cloud->vertices.rows;
    Buffer marks = {0}, outlines = {0}, edges = {0}, text = {0};
    for (size_t k = 0; k < K; k++) {
        double x = matrix_row(&cloud->vertices, k)[view.across - 1],
               y = height_of(frame, cloud, view.up, k);
        buffer_format(&marks, "%.9g %.9g 0x%06x\n", pinned(&frame->x, x), pinned(&frame->y, y),
                      palette_colour(k));
        size_t word = nearest_word(cloud, k);
        text.size = 0;
        buffer_format(&text, "%zu", k + 1);
        if (K <= MOST_NAMED)
            buffer_format(&text, " %s", names_text(&cloud->words, word));
        try_label(frame, x, y, buffer_text(&text), true);
        claims[word] = -1;
        for (size_t j = 0; j < k && K <= MOST_JOINED && !frame->is_text; j++)
            buffer_format(&edges, "%.9g %.9g\n%.9g %.9g\n\n",
                          matrix_row(&cloud->vertices, j)[view.across - 1],
                          height_of(frame, cloud, view.up, j), x, y);
    }
    buffer_add(&outlines, marks.bytes, frame->is_text ? 0 : marks.size);
    add_layer(picture, &edges, "with lines lc rgb \"#b0505050\"");
    add_layer(picture, &marks,
              frame->is_text ? "with points pt \"#\""
                             : "using 1:2:3 with points pt 13 ps 2 lc rgb variable");
    add_layer(picture, &outlines, "with points pt 12 ps 2 lc \"black\"");
    buffer_free(&text);
}

// The words farthest from the middle have the first claim to a label.
static void annotate(Picture *picture, Frame *frame, const Cloud *cloud, CloudView view) {
    const Axis *x = &frame->x, *y = &frame->y;
    size_t n = cloud->points.rows;
    double *claims = allocate(n, sizeof *claims);
    for (size_t i = 0; i < n; i++)
        claims[i] = hypot(along(x, x->values[i]) - along(x, x->median),
                          along(y, y->values[i]) - along(y, y->median));
    draw_vertices(picture, frame, cloud, view, claims);
    uint32_t *order = order_by_falling(claims, n);
    for (size_t i = 0, shown = 0; i < smaller(n, 20 * view.labels) && shown < view.labels; i++)
        shown += try_label(frame, x->values[order[i]], y->values[order[i]],
                           names_text(&cloud->words, order[i]), false);
    for (size_t i = 0; i < 4; i++) {
        char style[80];
        snprintf(style, sizeof style, "with labels %s %s",
                 i % 2 ? "right offset -1,0" : "left offset 1,0",
                 i / 2 && !frame->is_text ? BOLD_FONT : "");
        add_layer(picture, &frame->labels[i / 2][i % 2], style);
    }
    free(order);
    free(claims);
}

void plot_cloud(TableReader *table, CloudView view, Picture *picture) {
    Cloud cloud = read_rows(table);
    if (view.vertices)
        choose_vertices(&cloud, view.vertices);
    size_t axes = cloud.points.columns;
    if (view.up == USUAL_AXIS)
        view.up = axes > 1 ? 2 : 0;
    if (larger(view.across, view.up) > axes)
        fail("the cloud has %zu coordinate%s, so there is no r%zu", axes, plural(axes),
             view.across > axes ? view.across : view.up);
    bool is_text = picture->format == PICTURE_TEXT;
    double width = (double)picture->width, height = (double)picture->height;
    Frame frame = {axis_of(&cloud, view.across, view.whole), axis_of(&cloud, view.up, view.whole),
                   is_text, is_text ? width - 10 : width / 8,
                   .rows = is_text ? height - 5 : height / 9};
    char up[32];
    snprintf(up, sizeof up, "r%zu", view.up);
    buffer_format(&picture->commands,
                  "set xrange [%.9g:%.9g]; set yrange [%.9g:%.9g]; set clip two\n"
                  "set xlabel \"r%zu\"; set ylabel \"%s\"\n",
                  frame.x.low, frame.x.high, frame.y.low, frame.y.high, view.across,
                  view.up ? up : "log10 frequency");
    size_t beyond = draw_words(picture, &frame, &cloud);
    annotate(picture, &frame, &cloud, view);
    buffer_format(&picture->summary, "%zu words and %zu vertices", cloud.points.rows,
                  cloud.vertices.rows);
    if (beyond)
        buffer_format(&picture->summary,
                      "; %zu words beyond the frame are on its edge, and --whole fits them in",
                      beyond);
    free(frame.x.values);
    free(frame.y.values);
    names_free(&frame.taken);
    cloud_free(&cloud);
}
