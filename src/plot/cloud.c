// A cloud along two of its coordinates, with its vertices and the names of its outlying words.
#include <gsl/gsl_statistics_double.h>
#include <stdio.h>

#include "base/error.h"
#include "estimate/vertex/vertex.h"
#include "format/cloud.h"
#include "model/topic_names.h"
#include "numeric/matrix.h"
#include "plot/drawing/canvas.h"
#include "plot/input_table.h"
#include "plot/plot.h"

// The table's columns.
enum { KIND, WORD, FREQUENCY, FIRST_COORDINATE = 4 };

// For each label that is wanted, so many words are tried.
enum { TRIES_A_LABEL = 20, LABEL_BYTES = 28 };

typedef struct {
    size_t coordinate;
    double *values; // of each word
    Range range;
    double median;
} CloudAxis;

// Labels lie on a grid of letters over the frame, so that none covers another.
typedef struct {
    double columns, rows;
    Names taken; // a cell's name is its row and its column
} LabelGrid;

typedef struct {
    const Cloud *cloud;
    CloudAxis x, y;
    LabelGrid grid;
    Canvas canvas;
} CloudPlot;

// Unlike cloud_read, this takes a word twice, as when two clouds are drawn over each other.
static Cloud read_rows(TableReader *table) {
    if (table->columns < FIRST_COORDINATE)
        lines_fail(table->lines, "a cloud has the columns kind, word, frequency and weight");
    Cloud cloud = {.points.columns = table->columns - FIRST_COORDINATE};
    cloud.vertices = cloud.points;
    DistinctNames distinct = {.names = &cloud.words};
    size_t point_capacity = 0, vertex_capacity = 0, frequency_capacity = 0;
    while (table_next(table)) {
        bool is_vertex = strcmp(table->fields[KIND].text, "vertex") == 0;
        double *row = is_vertex ? matrix_add_row(&cloud.vertices, &vertex_capacity)
                                : matrix_add_row(&cloud.points, &point_capacity);
        for (size_t c = 0; c < cloud.points.columns; c++)
            row[c] = number_in(table, FIRST_COORDINATE + c);
        if (is_vertex)
            continue;
        RESERVE(cloud.frequencies, frequency_capacity, cloud.points.rows);
        cloud.frequencies[cloud.points.rows - 1] = fmax(number_in(table, FREQUENCY), 0);
        add_distinct(&distinct, table_name(table, WORD));
    }
    distinct_names_finish(&distinct, lines_name(table->lines));
    if (!cloud.points.rows)
        fail("the cloud has no words");
    return cloud;
}

static CloudAxis axis_of(const Cloud *cloud, size_t coordinate, bool is_whole) {
    size_t n = cloud->points.rows;
    double *values = allocate(n, sizeof *values), *shuffled = allocate(n, sizeof *shuffled);
    for (size_t i = 0; i < n; i++)
        values[i] = shuffled[i] = cloud_coordinate(cloud, i, coordinate);
    CloudRanges ranges = cloud_ranges(shuffled, n, &cloud->vertices, coordinate, false);
    double median = gsl_stats_select(shuffled, 1, n, (n - 1) / 2);
    free(shuffled);
    return (CloudAxis){coordinate, values, is_whole ? ranges.whole : ranges.usual, median};
}

// How far along the axis a value lies, from 0 to 1 within the frame.
static double along(const CloudAxis *axis, double value) {
    return (value - axis->range.low) / (axis->range.high - axis->range.low);
}

// A point beyond the frame is drawn on its edge.
static Point within_frame(const CloudPlot *plot, Point at) {
    Range x = plot->x.range, y = plot->y.range;
    return (Point){fmin(fmax(at.x, x.low), x.high), fmin(fmax(at.y, y.low), y.high)};
}

static Point word_point(const CloudPlot *plot, size_t word) {
    return (Point){plot->x.values[word], plot->y.values[word]};
}

// With the frequency up, the vertices lie along the top.
static Point vertex_point(const CloudPlot *plot, size_t k) {
    const double *vertex = matrix_row(&plot->cloud->vertices, k);
    Range y = plot->y.range;
    return (Point){vertex[plot->x.coordinate - 1], plot->y.coordinate == FREQUENCY_COORDINATE
                                                       ? y.high - 0.04 * (y.high - y.low)
                                                       : vertex[plot->y.coordinate - 1]};
}

static LabelGrid label_grid_new(const Picture *picture) {
    double width = (double)picture->width, height = (double)picture->height;
    return picture->format == PICTURE_TEXT ? (LabelGrid){width - 10, .rows = height - 5}
                                           : (LabelGrid){width / 8, .rows = height / 9};
}

// Whether a cell of the grid was taken. With `takes`, it is from here on.
static bool visit_cell(LabelGrid *grid, double row, double column, bool takes) {
    char name[64] = {0};
    size_t length = (size_t)snprintf(name, sizeof name, "%g %g", row, column);
    bool was_taken = names_find(&grid->taken, name, length) != NO_NAME;
    if (takes)
        names_add(&grid->taken, name, length);
    return was_taken;
}

// A vertex is always labelled, and a word only where there is room.
static bool try_label(CloudPlot *plot, Point at, const char *text, bool is_vertex) {
    LabelGrid *grid = &plot->grid;
    at = within_frame(plot, at);
    int letters = (int)smaller(strlen(text), LABEL_BYTES) + 2, spacing = !plot->canvas.is_text;
    double row = floor(along(&plot->y, at.y) * grid->rows),
           first = floor(along(&plot->x, at.x) * grid->columns);
    bool is_before = first + letters > grid->columns;
    first -= is_before ? letters : 0;
    for (int i = 0; i < letters && !is_vertex; i++)
        if (visit_cell(grid, row, first + i, false))
            return false;
    for (int i = -1; i < letters; i++)
        for (int above = -spacing; above <= spacing; above++)
            visit_cell(grid, row + above, first + i, true);
    canvas_text(&plot->canvas,
                (TextPlace){at.x, at.y, .alignment = is_before ? ALIGN_BEFORE : ALIGN_AFTER,
                            .style = is_vertex ? BOLD : PLAIN, .most_bytes = LABEL_BYTES},
                text);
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

// Returns how many words lie beyond the frame.
static size_t draw_words(CloudPlot *plot) {
    const Cloud *cloud = plot->cloud;
    size_t n = cloud->points.rows, beyond = 0;
    double most = cloud->frequencies[vector_argmax(cloud->frequencies, n)];
    for (size_t i = 0; i < n; i++) {
        Point exact = word_point(plot, i), at = within_frame(plot, exact);
        beyond += at.x != exact.x || at.y != exact.y;
        canvas_bubble(&plot->canvas, at, palette_colour(nearest_vertex(cloud, i)),
                      0.2 + pow(cloud->frequencies[i] / (most > 0 ? most : 1), 0.4));
    }
    return beyond;
}

static void draw_vertices(CloudPlot *plot) {
    size_t K = plot->cloud->vertices.rows;
    for (size_t k = 0; k < K; k++) {
        Point at = vertex_point(plot, k);
        canvas_diamond(&plot->canvas, within_frame(plot, at), palette_colour(k));
        for (size_t j = 0; j < k && K <= MOST_JOINED_VERTICES; j++)
            canvas_edge(&plot->canvas, vertex_point(plot, j), at);
    }
}

// A vertex's nearest word goes to the back of the queue for labels of its own.
static void label_vertices(CloudPlot *plot, const Names *topics, double *priorities) {
    const Cloud *cloud = plot->cloud;
    Buffer text = {0};
    for (size_t k = 0; k < cloud->vertices.rows; k++) {
        size_t word = nearest_word(cloud, k);
        // Once topics have been merged or cut, the vertices no longer stand for them.
        bool has_name = topics->count == cloud->vertices.rows &&
                        !is_topic_label(names_text(topics, k), &(uint64_t){0});
        text.size = 0;
        if (has_name)
            buffer_add_text(&text, names_text(topics, k));
        else
            buffer_format(&text, "%zu", k + 1);
        if (!has_name && cloud->vertices.rows <= MOST_NAMED_VERTICES)
            buffer_format(&text, " %s", names_text(&cloud->words, word));
        try_label(plot, vertex_point(plot, k), buffer_text(&text), true);
        priorities[word] = -1;
    }
    buffer_free(&text);
}

// The vertices come first, and then the words that are farthest from the middle.
static void draw_labels(CloudPlot *plot, const Names *topics, size_t most_words) {
    const CloudAxis *x = &plot->x, *y = &plot->y;
    size_t n = plot->cloud->points.rows, tries = smaller(n, TRIES_A_LABEL * most_words);
    double *priorities = allocate(n, sizeof *priorities);
    for (size_t i = 0; i < n; i++)
        priorities[i] = hypot(along(x, x->values[i]) - along(x, x->median),
                              along(y, y->values[i]) - along(y, y->median));
    label_vertices(plot, topics, priorities);
    uint32_t *order = order_by_falling(priorities, n);
    for (size_t i = 0, shown = 0; i < tries && shown < most_words; i++)
        shown += try_label(plot, word_point(plot, order[i]),
                           names_text(&plot->cloud->words, order[i]), false);
    free(order);
    free(priorities);
}

static Canvas open_canvas(Picture *picture, const CloudAxis *x, const CloudAxis *y) {
    char x_title[32], y_title[32] = "log10 frequency";
    snprintf(x_title, sizeof x_title, "r%zu", x->coordinate);
    if (y->coordinate != FREQUENCY_COORDINATE)
        snprintf(y_title, sizeof y_title, "r%zu", y->coordinate);
    return canvas_open_frame(picture, x_title, x->range, y_title, y->range);
}

void plot_cloud(TableReader *table, CloudView view, Picture *picture) {
    Cloud cloud = read_rows(table);
    if (view.vertices)
        choose_vertices(&cloud, view.vertices);
    size_t axes = cloud.points.columns;
    if (view.y == USUAL_COORDINATE)
        view.y = axes > 1 ? 2 : FREQUENCY_COORDINATE;
    if (larger(view.x, view.y) > axes)
        fail("the cloud has %zu coordinate%s, so there is no r%zu", axes, plural(axes),
             view.x > axes ? view.x : view.y);
    CloudPlot plot = {&cloud, axis_of(&cloud, view.x, view.is_whole),
                      axis_of(&cloud, view.y, view.is_whole), .grid = label_grid_new(picture)};
    plot.canvas = open_canvas(picture, &plot.x, &plot.y);
    size_t beyond = draw_words(&plot);
    draw_vertices(&plot);
    draw_labels(&plot, &view.topics, view.labels);
    canvas_close(&plot.canvas);
    buffer_format(&picture->summary, "%zu words and %zu vertices", cloud.points.rows,
                  cloud.vertices.rows);
    if (beyond)
        buffer_format(&picture->summary,
                      "; %zu words beyond the frame are on its edge, and --whole fits them in",
                      beyond);
    free(plot.x.values);
    free(plot.y.values);
    names_free(&plot.grid.taken);
    cloud_free(&cloud);
}
