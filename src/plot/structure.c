// The structure plot: each document is an upright bar, split into its topics.
#include <math.h>

#include "base/error.h"
#include "format/weights.h"
#include "numeric/vector.h"
#include "plot/canvas.h"
#include "plot/cells.h"
#include "plot/plot.h"
#include "plot/structure_layout.h"

enum { BARS = 1600, FRAME_HEIGHT = 15 * LINE, MOST_NAME = 28 * LETTER, MOST_KEYS = 60 };
static const char MARKS[] = "123456789abcdefghijklmnopqrstuvwxyz"; // of the topics, in text

// Documents go by their main topic, the group's own first, and then by how pure they are.
static uint32_t *sorted_bars(const BarGroup *group, size_t K) {
    uint32_t *topics = order_by_falling(group->sums, K);
    double places[MOST_TOPICS] = {0}, *keys = allocate(bars_in(group), sizeof *keys);
    for (size_t i = 0; i < K; i++)
        places[topics[i]] = (double)i;
    for (size_t i = 0; i < bars_in(group); i++) {
        size_t main = vector_argmax(group->weights + i * K, K);
        keys[i] = group->weights[i * K + main] - 2 * places[main];
    }
    uint32_t *order = order_by_falling(keys, bars_in(group));
    free(topics);
    free(keys);
    return order;
}

static void write_bar(Canvas *canvas, const double *weights, size_t K, double x, Area frame) {
    int lines = (int)((frame.bottom - frame.top) / LINE);
    for (int line = 0; line < lines; line++) {
        size_t k = 0;
        double below = (line + 0.5) / lines;
        while (k + 1 < K && (below -= weights[k]) > 0)
            k++;
        canvas_text(canvas, (Spot){x, .y = frame.bottom - (line + 0.5) * LINE},
                    (char[]){MARKS[k % strlen(MARKS)], 0});
    }
}

// Topic k's shape reaches from the floor to the top of its part of each bar. The later topics are
// painted first, so that no seam shows between two of them.
static void draw_group(Canvas *canvas, const BarGroup *group, size_t K, Area frame,
                       Buffer *shapes) {
    uint32_t *order = sorted_bars(group, K);
    double width = frame.right - frame.left;
    size_t bars = canvas->is_text ? (size_t)fmax(width / LETTER, 1) : bars_in(group);
    for (size_t k = 0; k < K; k++)
        add_corner(&shapes[k], frame.left, frame.bottom);
    for (size_t i = 0; i < bars; i++) {
        const double *weights = group->weights + order[(2 * i + 1) * bars_in(group) / 2 / bars] * K;
        double step = width / (double)bars, x = frame.left + step * (double)i, y = frame.bottom;
        if (canvas->is_text)
            write_bar(canvas, weights, K, frame.left + (double)i * LETTER, frame);
        for (size_t k = 0; k < K; k++) {
            y -= weights[k] * (frame.bottom - frame.top);
            add_corner(&shapes[k], x, y);
            add_corner(&shapes[k], x + step, y);
        }
    }
    for (size_t k = 0; k < K; k++)
        add_corner(&shapes[k], frame.right, frame.bottom);
    free(order);
}

static void draw_key(Canvas *canvas, const Names *titles, Panels panels, Area room) {
    for (size_t k = 0; k < smaller(titles->count, MOST_KEYS); k++) {
        Area cell = panel_area(panels, room, k);
        double y = (cell.top + cell.bottom) / 2;
        canvas_box(canvas, (Area){cell.left, y - 5, cell.left + (canvas->is_text ? 1 : 10), y + 5},
                   palette_colour(k), MARKS[k % strlen(MARKS)]);
        canvas_text(canvas, (Spot){cell.left + 2 * LETTER, y, .room = MOST_NAME},
                    names_text(titles, k));
    }
}

// Half of the width is shared out evenly, so that a small group shows, and half by size. Returns
// whether each label fits below its group.
static bool place_groups(const Structure *structure, Area frame, double gap, Area *places) {
    double count = 0, x = frame.left;
    for (size_t g = 0; g < structure->count; g++)
        count += structure->groups[g].size > 0;
    double width = frame.right - frame.left - gap * (count - 1),
           total = (double)(structure->documents - structure->without_weights);
    bool fit = true;
    for (size_t g = 0; g < structure->count; g++) {
        BarGroup *group = &structure->groups[g];
        if (!group->size)
            continue;
        places[g] = (Area){x, .right = x + width * (1 / count + (double)group->size / total) / 2};
        fit &= text_width(buffer_text(&group->label)) <= places[g].right - x;
        x = places[g].right + gap;
    }
    return fit;
}

static void draw_structure(Picture *picture, const Structure *structure, const Names *titles) {
    size_t K = structure->K;
    bool is_text = picture->format == PICTURE_TEXT;
    Area frame = {9 * LETTER, .right = canvas_width(picture) - 2 * LETTER}, room,
         *places = allocate(structure->count, sizeof *places);
    bool is_level = place_groups(structure, frame, is_text ? LETTER : 3, places) || is_text;
    double labels = LINE;
    for (size_t g = 0; !is_level && g < structure->count; g++)
        if (structure->groups[g].size)
            labels =
                fmax(labels, fmin(text_width(buffer_text(&structure->groups[g].label)), MOST_NAME));
    Panels keys = panels_for(smaller(K, MOST_KEYS), frame.right - frame.left,
                             widest_name(titles, MOST_NAME) + 3 * LETTER);
    double key_height = (double)keys.rows * (is_text ? LINE : 1.25 * LINE);
    Canvas canvas = canvas_open(picture, FRAME_HEIGHT + labels + key_height + 3 * LINE, &room);
    frame.top = room.top + LINE;
    frame.bottom = room.bottom - labels - key_height - 2 * LINE;
    Buffer *shapes = allocate(K, sizeof *shapes);
    for (size_t g = 0; g < structure->count; g++) {
        BarGroup *group = &structure->groups[g];
        Area place = {places[g].left, frame.top, places[g].right, frame.bottom};
        if (!group->size)
            continue;
        draw_group(&canvas, group, K, place, shapes);
        double middle = (place.left + place.right) / 2;
        canvas_text(&canvas,
                    is_level
                        ? (Spot){middle, frame.bottom + 0.9 * LINE, place.right - place.left + 1,
                                 .alignment = ALIGN_CENTRE}
                        : (Spot){middle, frame.bottom + LETTER, MOST_NAME, ALIGN_RIGHT, UPRIGHT},
                    buffer_text(&group->label));
    }
    for (size_t k = K; k-- > 0;)
        canvas_shape(&canvas, &shapes[k], palette_colour(k), 1);
    draw_ruler_up(&canvas, &(Ruler){0, 1, .is_percent = true},
                  (Area){frame.left - 3, frame.top, frame.left - 1, frame.bottom});
    canvas_text(&canvas,
                (Spot){1.5 * LETTER, (frame.top + frame.bottom) / 2, 0, ALIGN_CENTRE, UPRIGHT},
                "Share of each topic");
    draw_key(&canvas, titles, keys,
             (Area){frame.left, room.bottom - key_height - LINE / 2.0, frame.right,
                    room.bottom - LINE / 2.0});
    canvas_close(&canvas);
    free(shapes);
    free(places);
}

void plot_structure(const char *path, const Grouping *grouping, const Names *titles,
                    Picture *picture) {
    Structure structure;
    if (grouping) {
        WeightSpool weights = weight_spool_read(path);
        Study study = group_documents(grouping, &weights);
        structure = structure_by(&weights, &study.by, BARS);
        study_free(&study);
        weight_spool_free(&weights);
    } else {
        TableReader *table = weights_open(path);
        structure = structure_new(table->columns - 1, BARS);
        for (double row[MOST_TOPICS]; weights_next(table, row);)
            structure_add(&structure, table_name(table, 0).text, row);
        table_close(table);
    }
    if (structure.documents == structure.without_weights)
        fail("no document has weights");
    if (titles->count && titles->count != structure.K)
        fail("the weights have %zu topics, but their words are of %zu", structure.K, titles->count);
    Names numbers = {0};
    size_t drawn = 0;
    for (size_t k = 0; k < structure.K; k++)
        add_topic_number(&numbers, k);
    for (size_t g = 0; g < structure.count; g++)
        drawn += bars_in(&structure.groups[g]);
    draw_structure(picture, &structure, titles->count ? titles : &numbers);
    buffer_format(&picture->summary, "%zu of %zu documents drawn", drawn, structure.documents);
    if (structure.without_weights)
        buffer_format(&picture->summary, "; %zu have no weights", structure.without_weights);
    names_free(&numbers);
    structure_free(&structure);
}
