// An alignment: a column of topics for each fit, and ribbons for what flows from one to the next.
#include <math.h>

#include "base/error.h"
#include "numeric/matrix.h"
#include "numeric/vector.h"
#include "plot/cells.h"
#include "plot/plot.h"

enum { KIND, FROM_K, FROM_TOPIC, TO_K, TO_TOPIC, WEIGHT, PATH = 8, WORDS = 11 };
enum { CURVE_STEPS = 12, LABEL_BYTES = 34 };
static const double HALF_BAR = 0.03, ALL_GAPS = 0.3;

typedef struct {
    double mass, top, leaving, entering; // the last two are where the next ribbon joins it
    unsigned colour;
    Buffer label;
} Bar;

typedef struct {
    size_t K;
    Bar *bars;
    uint32_t *order; // from the top down
} Column;

// A topic's number or a K, which runs from 1 to `most`.
static size_t ordinal(const TableReader *table, size_t column, size_t most) {
    double number = plotted_number(table, column);
    if (number < 1 || number > (double)most)
        lines_fail(table->lines, "%g in column %zu is not from 1 to %zu", number, column + 1, most);
    return (size_t)number;
}

// Fills the column of each K, and gives each edge a row of its numbers.
static void read_rows(TableReader *table, Column *by_size, Matrix *edges) {
    for (size_t capacity = 0; table_next(table);) {
        bool is_edge = strcmp(table->fields[KIND].text, "edge") == 0;
        if (!is_edge && strcmp(table->fields[KIND].text, "topic") != 0)
            continue;
        size_t K = ordinal(table, FROM_K, MOST_TOPICS), k = ordinal(table, FROM_TOPIC, K);
        double weight = plotted_number(table, WEIGHT);
        if (is_edge) {
            size_t L = ordinal(table, TO_K, MOST_TOPICS), l = ordinal(table, TO_TOPIC, L);
            vector_copy(matrix_add_row(edges, &capacity),
                        (double[]){0, (double)K, (double)k, (double)L, (double)l, weight},
                        edges->columns);
            continue;
        }
        if (!by_size[K].bars)
            by_size[K] = (Column){K, .bars = allocate(K, sizeof(Bar))};
        Bar *bar = &by_size[K].bars[k - 1];
        bar->mass = weight;
        bar->colour = palette_colour(ordinal(table, PATH, MOST_TOPICS) - 1);
        buffer_add_text(&bar->label,
                        table->field_count > WORDS ? plotted_name(table, WORDS).text : "");
    }
}

static Matrix flow_between(const Matrix *edges, size_t from, size_t to) {
    Matrix flow = matrix_new(from, to);
    for (size_t i = 0; i < edges->rows; i++) {
        const double *edge = matrix_row(edges, i);
        if (edge[FROM_K] == (double)from && edge[TO_K] == (double)to)
            matrix_row(&flow, (size_t)edge[FROM_TOPIC] - 1)[(size_t)edge[TO_TOPIC] - 1] =
                edge[WEIGHT];
    }
    return flow;
}

// A topic stands by the height of what flows into it, so that ribbons seldom cross.
static void stack_bars(Column *column, const Column *before, const Matrix *flow) {
    double *heights = allocate(column->K, sizeof *heights), y = 0;
    for (size_t k = 0; k < column->K; k++) {
        double sum = 0, total = 0;
        for (size_t j = 0; j < before->K; j++) {
            double pull = pow(matrix_row(flow, j)[k], 4);
            sum += pull * (before->bars[j].top + before->bars[j].mass / 2);
            total += pull;
        }
        heights[k] = total > 0 ? -sum / total : -(double)(k + 1);
    }
    column->order = order_by_falling(heights, column->K);
    for (size_t i = 0; i < column->K; i++) {
        Bar *bar = &column->bars[column->order[i]];
        bar->top = bar->leaving = bar->entering = y;
        y += bar->mass + ALL_GAPS / (double)larger(column->K - 1, 1);
    }
    free(heights);
}

static void draw_bars(Picture *picture, const Column *column, double x, bool is_last,
                      Buffer *labels) {
    Buffer text = {0};
    for (size_t i = 0; i < column->K; i++) {
        Bar *bar = &column->bars[column->order[i]];
        if (picture->format != PICTURE_TEXT)
            buffer_format(&picture->commands,
                          "set object rectangle from %.9g,%.9g to %.9g,%.9g fc rgb 0x%06x fs solid "
                          "noborder\n",
                          x - HALF_BAR, bar->top, x + HALF_BAR, bar->top + bar->mass, bar->colour);
        const char *words = buffer_text(&bar->label);
        text.size = 0;
        buffer_format(&text, "%u %.*s", column->order[i] + 1,
                      (int)strcspn(words, is_last ? "" : " "), words);
        put_label(labels, x + 0.05, bar->top + bar->mass / 2, buffer_text(&text), LABEL_BYTES);
        buffer_free(&bar->label);
    }
    buffer_free(&text);
}

// From the bar at x to the one at x + 1: along the ribbon's upper edge, and back along its lower.
static void draw_ribbon(Picture *picture, double x, const Bar *from, const Bar *to, double width) {
    Buffer *commands = &picture->commands;
    if (picture->format == PICTURE_TEXT) {
        if (width > 0.03)
            buffer_format(commands, "set arrow from %g,%.9g to %g,%.9g nohead back\n", x,
                          from->leaving + width / 2, x + 1, to->entering + width / 2);
        return;
    }
    buffer_add_text(commands, "set object polygon from ");
    for (int i = 0; i <= 2 * CURVE_STEPS + 1; i++) {
        bool is_back = i > CURVE_STEPS;
        double t = (double)(is_back ? 2 * CURVE_STEPS + 1 - i : i) / CURVE_STEPS;
        buffer_format(commands, "%.9g,%.9g to ", x + HALF_BAR + (1 - 2 * HALF_BAR) * t,
                      from->leaving + (to->entering - from->leaving) * t * t * (3 - 2 * t) +
                          (is_back ? width : 0));
    }
    buffer_format(commands, "%.9g,%.9g fc rgb 0x%06x fs transparent solid 0.35 noborder\n",
                  x + HALF_BAR, from->leaving, from->colour);
}

static void draw_ribbons(Picture *picture, double x, const Column *before, const Column *column,
                         const Matrix *flow) {
    for (size_t i = 0; i < before->K; i++)
        for (size_t t = 0; t < column->K; t++) {
            Bar *from = &before->bars[before->order[i]], *to = &column->bars[column->order[t]];
            double width = matrix_row(flow, before->order[i])[column->order[t]];
            if (width > 0.002)
                draw_ribbon(picture, x, from, to, width);
            from->leaving += width;
            to->entering += width;
        }
}

void plot_flow(TableReader *table, Picture *picture) {
    Column columns[MOST_TOPICS + 1] = {0}; // by K, then packed after the first, which stays empty
    Matrix edges = {.columns = WEIGHT + 1};
    read_rows(table, columns, &edges);
    size_t fits = 0;
    for (size_t K = 1; K <= MOST_TOPICS; K++)
        if (columns[K].bars)
            columns[++fits] = columns[K];
    if (fits < 2)
        fail("an alignment needs the topics of two fits");
    Buffer labels = {0}, tics = {0};
    for (size_t m = 1; m <= fits; m++) {
        Matrix flow = flow_between(&edges, columns[m - 1].K, columns[m].K);
        stack_bars(&columns[m], &columns[m - 1], &flow);
        draw_bars(picture, &columns[m], (double)m, m == fits, &labels);
        draw_ribbons(picture, (double)m - 1, &columns[m - 1], &columns[m], &flow);
        buffer_format(&tics, "%s\"K = %zu\" %zu", m > 1 ? "," : "", columns[m].K, m);
        matrix_free(&flow);
    }
    buffer_format(&picture->commands,
                  "unset border; unset ytics; set xtics scale 0 (%s); set xrange [0.85:%g]; "
                  "set yrange [1.33:-0.03]\n",
                  buffer_text(&tics), 1.5 * (double)fits - 0.5);
    add_layer(picture, &labels, "with labels left");
    buffer_format(&picture->summary, "%zu fits", fits);
    for (size_t m = 1; m <= fits; m++) {
        free(columns[m].bars);
        free(columns[m].order);
    }
    buffer_free(&tics);
    matrix_free(&edges);
}
