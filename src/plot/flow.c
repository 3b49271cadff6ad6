// The table of tts-align as a flow diagram: a column of topics for each fit, and ribbons between.
#include <inttypes.h>
#include <stdio.h>

#include "base/error.h"
#include "model/topic_names.h"
#include "plot/drawing/canvas.h"
#include "plot/input_table.h"
#include "plot/layout/flow.h"
#include "plot/plot.h"

// The table's columns.
enum { KIND, FROM_K, FROM_TOPIC, TO_K, TO_TOPIC, WEIGHT, PATH = 8, WORDS = 11, NAME };
enum { CURVE_STEPS = 12, LABEL_BYTES = 34 };

// The fits stand at x = 1, 2 and so on. In text a ribbon is a line, and only wide ones are drawn.
static const double HALF_BAR = 0.03, LABEL_GAP = 0.05, MARGIN = 0.03, THINNEST_IN_TEXT = 0.03;

typedef struct {
    size_t K;
    double *masses; // these have an entry for each topic
    unsigned *colours;
    Buffer *words, *names; // a name is empty unless the table gives one
    FlowColumn layout;
} Fit;

typedef struct {
    size_t from_K, from, to_K, to; // topics count from 0
    double weight;
} Edge;

typedef struct {
    Fit *fits; // by rising K
    Edge *edges;
    size_t fit_count, edge_count;
} Flow;

// A topic's number or a K, which runs from 1 to `most`.
static size_t ordinal_in(const TableReader *table, size_t column, size_t most) {
    double number = number_in(table, column);
    if (number < 1 || number > (double)most)
        lines_fail(table->lines, "%g in column %zu is not from 1 to %zu", number, column + 1, most);
    return (size_t)number;
}

static void read_topic(TableReader *table, Fit *fit, size_t K, size_t k, double mass,
                       bool has_names) {
    if (!fit->K)
        *fit = (Fit){K, allocate(K, sizeof(double)), allocate(K, sizeof(unsigned)),
                     .words = allocate(K, sizeof(Buffer)), .names = allocate(K, sizeof(Buffer))};
    fit->masses[k] = mass;
    fit->colours[k] = palette_colour(ordinal_in(table, PATH, MOST_TOPICS) - 1);
    if (table->field_count > WORDS)
        buffer_add_text(&fit->words[k], name_in(table, WORDS).text);
    if (has_names && table->field_count > NAME)
        buffer_add_text(&fit->names[k], name_in(table, NAME).text);
}

// While the rows are read, each fit lies at the position of its K.
static Flow read_flow(TableReader *table) {
    Flow flow = {.fits = allocate(MOST_TOPICS + 1, sizeof(Fit))};
    bool has_names = column_named(table, "name") == NAME;
    for (size_t capacity = 0; table_next(table);) {
        bool is_edge = strcmp(table->fields[KIND].text, "edge") == 0;
        if (!is_edge && strcmp(table->fields[KIND].text, "topic") != 0)
            continue;
        size_t K = ordinal_in(table, FROM_K, MOST_TOPICS), k = ordinal_in(table, FROM_TOPIC, K) - 1;
        double weight = number_in(table, WEIGHT);
        if (!is_edge) {
            read_topic(table, &flow.fits[K], K, k, weight, has_names);
            continue;
        }
        size_t L = ordinal_in(table, TO_K, MOST_TOPICS), l = ordinal_in(table, TO_TOPIC, L) - 1;
        RESERVE(flow.edges, capacity, flow.edge_count + 1);
        flow.edges[flow.edge_count++] = (Edge){K, k, L, l, weight};
    }
    for (size_t K = 1; K <= MOST_TOPICS; K++)
        if (flow.fits[K].K)
            flow.fits[flow.fit_count++] = flow.fits[K];
    if (flow.fit_count < 2)
        fail("an alignment needs the topics of two fits");
    return flow;
}

static void flow_free(Flow *flow) {
    for (Fit *fit = flow->fits; fit < flow->fits + flow->fit_count; fit++) {
        for (size_t k = 0; k < fit->K; k++) {
            buffer_free(&fit->words[k]);
            buffer_free(&fit->names[k]);
        }
        free(fit->masses);
        free(fit->colours);
        free(fit->words);
        free(fit->names);
        flow_column_free(&fit->layout);
    }
    free(flow->fits);
    free(flow->edges);
}

static Matrix weights_between(const Flow *flow, size_t from_K, size_t to_K) {
    Matrix weights = matrix_new(from_K, to_K);
    for (size_t i = 0; i < flow->edge_count; i++) {
        const Edge *edge = &flow->edges[i];
        if (edge->from_K == from_K && edge->to_K == to_K)
            matrix_row(&weights, edge->from)[edge->to] = edge->weight;
    }
    return weights;
}

static void lay_out(Flow *flow) {
    Fit *first = flow->fits;
    first->layout = flow_column_new(first->masses, first->K, NULL, NULL);
    for (Fit *fit = first + 1; fit < first + flow->fit_count; fit++) {
        Matrix weights = weights_between(flow, fit[-1].K, fit->K);
        fit->layout = flow_column_new(fit->masses, fit->K, &fit[-1].layout, &weights);
        matrix_free(&weights);
    }
}

// Only the last fit has room for more than a topic's first word.
static void draw_bars(Canvas *canvas, const Fit *fit, double x, bool is_last) {
    Buffer label = {0};
    for (size_t i = 0; i < fit->K; i++) {
        uint32_t k = fit->layout.order[i];
        double top = fit->layout.tops[k], mass = fit->masses[k];
        canvas_box(canvas, (Area){x - HALF_BAR, top, x + HALF_BAR, top + mass}, fit->colours[k],
                   '#');
        const char *words = buffer_text(&fit->words[k]), *name = buffer_text(&fit->names[k]);
        uint64_t number = k + 1;
        label.size = 0;
        if (*name && !is_topic_label(name, &number))
            buffer_add_text(&label, name);
        else
            buffer_format(&label, "%" PRIu64 " %.*s", number,
                          (int)strcspn(words, is_last ? "" : " "), words);
        canvas_text(canvas, (TextPlace){x + LABEL_GAP, top + mass / 2, .most_bytes = LABEL_BYTES},
                    buffer_text(&label));
    }
    buffer_free(&label);
}

// A point on the upper edge of a ribbon from the bar at x to the bar at x + 1.
static Point along_ribbon(const Ribbon *ribbon, double x, int step) {
    double t = (double)step / CURVE_STEPS;
    return (Point){x + HALF_BAR + (1 - 2 * HALF_BAR) * t,
                   ribbon->start + (ribbon->end - ribbon->start) * t * t * (3 - 2 * t)};
}

static void draw_ribbon(Canvas *canvas, const Ribbon *ribbon, double x, unsigned colour) {
    if (canvas->is_text) {
        if (ribbon->width > THINNEST_IN_TEXT)
            canvas_line(canvas, (Point){x, ribbon->start + ribbon->width / 2},
                        (Point){x + 1, ribbon->end + ribbon->width / 2}, colour, false);
        return;
    }
    PointList corners = {0};
    for (int step = 0; step <= CURVE_STEPS; step++) {
        Point upper = along_ribbon(ribbon, x, step);
        point_list_add(&corners, upper.x, upper.y);
    }
    for (int step = CURVE_STEPS; step >= 0; step--) {
        Point upper = along_ribbon(ribbon, x, step);
        point_list_add(&corners, upper.x, upper.y + ribbon->width);
    }
    canvas_shape(canvas, &corners, colour, 0.35);
}

// The last third of the width is for the words of the last fit.
static Canvas open_canvas(Picture *picture, const Flow *flow) {
    Names names = {0};
    for (size_t m = 0; m < flow->fit_count; m++) {
        char name[32] = {0};
        names_add(&names, name, (size_t)snprintf(name, sizeof name, "K = %zu", flow->fits[m].K));
    }
    Area limits = {0.85, -MARGIN, 1.5 * (double)flow->fit_count - 0.5, 1 + FLOW_GAPS + MARGIN};
    Canvas canvas = canvas_open_columns(picture, limits, &names);
    names_free(&names);
    return canvas;
}

void plot_flow(TableReader *table, Picture *picture) {
    Flow flow = read_flow(table);
    lay_out(&flow);
    Canvas canvas = open_canvas(picture, &flow);
    for (size_t m = 0; m < flow.fit_count; m++) {
        const Fit *fit = &flow.fits[m];
        draw_bars(&canvas, fit, (double)m + 1, m + 1 == flow.fit_count);
        for (size_t i = 0; i < fit->layout.ribbon_count; i++) {
            const Ribbon *ribbon = &fit->layout.ribbons[i];
            draw_ribbon(&canvas, ribbon, (double)m, fit[-1].colours[ribbon->from]);
        }
    }
    canvas_close(&canvas);
    buffer_format(&picture->summary, "%zu fits", flow.fit_count);
    flow_free(&flow);
}
