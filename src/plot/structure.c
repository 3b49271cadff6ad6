// The structure plot: each document is an upright bar, split into its topics.
#include <math.h>

#include "base/error.h"
#include "format/weights.h"
#include "plot/drawing/panels.h"
#include "plot/input_table.h"
#include "plot/layout/structure.h"
#include "plot/plot.h"

enum { BARS = 1600, BAR_HEIGHT = 15 * LINE, MOST_NAME = 28 * LETTER, MOST_KEYS = 60 };
static const char MARKS[] = "123456789abcdefghijklmnopqrstuvwxyz"; // of the topics, in text

// In text, each line of a bar has the mark of the topic at its middle.
static void draw_text_bar(Canvas *canvas, const double *weights, size_t K, double x, Area area) {
    int lines = (int)((area.bottom - area.top) / LINE);
    for (int line = 0; line < lines; line++) {
        size_t k = 0;
        double below = (line + 0.5) / lines;
        while (k + 1 < K && (below -= weights[k]) > 0)
            k++;
        canvas_text(canvas, (TextPlace){x, .y = area.bottom - (line + 0.5) * LINE},
                    (char[]){MARKS[k % strlen(MARKS)], 0});
    }
}

// Topic k's shape reaches from the floor to the top of its part of each bar. The later topics are
// painted first, so that no seam shows between two of them.
static void draw_group(Canvas *canvas, const BarGroup *group, size_t K, Area area,
                       PointList *shapes) {
    uint32_t *order = bar_order(group, K);
    double width = area.right - area.left;
    size_t bars = canvas->is_text ? (size_t)fmax(width / LETTER, 1) : bars_in(group);
    for (size_t k = 0; k < K; k++)
        point_list_add(&shapes[k], area.left, area.bottom);
    for (size_t i = 0; i < bars; i++) {
        const double *weights = group->weights + order[(2 * i + 1) * bars_in(group) / 2 / bars] * K;
        double step = width / (double)bars, x = area.left + step * (double)i, y = area.bottom;
        if (canvas->is_text)
            draw_text_bar(canvas, weights, K, area.left + (double)i * LETTER, area);
        for (size_t k = 0; k < K; k++) {
            y -= weights[k] * (area.bottom - area.top);
            point_list_add(&shapes[k], x, y);
            point_list_add(&shapes[k], x + step, y);
        }
    }
    for (size_t k = 0; k < K; k++)
        point_list_add(&shapes[k], area.right, area.bottom);
    free(order);
}

static void draw_key(Canvas *canvas, const Names *topics, const Names *titles, Panels panels,
                     Area room) {
    for (size_t k = 0; k < smaller(titles->count, MOST_KEYS); k++) {
        Area cell = panel_area(panels, room, k);
        double y = (cell.top + cell.bottom) / 2;
        canvas_box(canvas, (Area){cell.left, y - 5, cell.left + (canvas->is_text ? 1 : 10), y + 5},
                   topic_colour(topics, k), MARKS[k % strlen(MARKS)]);
        canvas_text(canvas, (TextPlace){cell.left + 2 * LETTER, y, .width = MOST_NAME},
                    names_text(titles, k));
    }
}

// Half of the width is shared out evenly, so that a small group shows, and half by size. Returns
// whether each label fits below its group.
static bool place_groups(const Structure *structure, Area area, double gap, Area *places) {
    double count = 0, x = area.left;
    for (size_t g = 0; g < structure->group_count; g++)
        count += structure->groups[g].size > 0;
    double width = area.right - area.left - gap * (count - 1),
           total = (double)(structure->documents - structure->without_weights);
    bool fit = true;
    for (size_t g = 0; g < structure->group_count; g++) {
        BarGroup *group = &structure->groups[g];
        if (!group->size)
            continue;
        places[g] = (Area){x, .right = x + width * (1 / count + (double)group->size / total) / 2};
        fit &= text_width(buffer_text(&group->label)) <= places[g].right - x;
        x = places[g].right + gap;
    }
    return fit;
}

// Labels that do not fit below their groups are written upwards.
static double upward_label_height(const Structure *structure) {
    double height = LINE;
    for (size_t g = 0; g < structure->group_count; g++) {
        BarGroup *group = &structure->groups[g];
        if (group->size)
            height = fmax(height, fmin(text_width(buffer_text(&group->label)), MOST_NAME));
    }
    return height;
}

static void draw_group_label(Canvas *canvas, const char *label, Area area, bool fits) {
    double middle = (area.left + area.right) / 2;
    TextPlace level = {middle, area.bottom + 0.9 * LINE, area.right - area.left + 1,
                       .alignment = ALIGN_CENTRE},
              upward = {middle, area.bottom + LETTER, MOST_NAME, ALIGN_RIGHT, .style = UPWARDS};
    canvas_text(canvas, fits ? level : upward, label);
}

static void draw_share_axis(Canvas *canvas, Area area) {
    PlotAxis axis = y_axis((Range){0, 1}, area, true);
    draw_y_axis(canvas, &axis, (Area){area.left - 3, area.top, area.left - 1, area.bottom});
    canvas_text(canvas,
                (TextPlace){1.5 * LETTER, (area.top + area.bottom) / 2, .alignment = ALIGN_CENTRE,
                            .style = UPWARDS},
                "Share of each topic");
}

static void draw_structure(Picture *picture, const Structure *structure, const Names *topics,
                           const Names *titles) {
    size_t K = structure->K;
    bool is_text = picture->format == PICTURE_TEXT;
    Area area = {9 * LETTER, .right = sheet_width(picture) - 2 * LETTER}, room,
         *places = allocate(structure->group_count, sizeof *places);
    bool labels_fit = place_groups(structure, area, is_text ? LETTER : 3, places) || is_text;
    Panels keys = panels_for(smaller(K, MOST_KEYS), area.right - area.left,
                             widest_name(titles, MOST_NAME) + 3 * LETTER);
    double label_height = labels_fit ? LINE : upward_label_height(structure),
           key_height = (double)keys.rows * (is_text ? LINE : 1.25 * LINE);
    Canvas canvas =
        canvas_open_sheet(picture, BAR_HEIGHT + label_height + key_height + 3 * LINE, &room);
    area.top = room.top + LINE;
    area.bottom = room.bottom - label_height - key_height - 2 * LINE;
    PointList *shapes = allocate(K, sizeof *shapes);
    for (size_t g = 0; g < structure->group_count; g++) {
        BarGroup *group = &structure->groups[g];
        Area place = {places[g].left, area.top, places[g].right, area.bottom};
        if (!group->size)
            continue;
        draw_group(&canvas, group, K, place, shapes);
        draw_group_label(&canvas, buffer_text(&group->label), place, labels_fit);
    }
    for (size_t k = K; k-- > 0;)
        canvas_shape(&canvas, &shapes[k], topic_colour(topics, k), 1);
    draw_share_axis(&canvas, area);
    draw_key(&canvas, topics, titles, keys,
             (Area){area.left, room.bottom - key_height - LINE / 2.0, area.right,
                    room.bottom - LINE / 2.0});
    canvas_close(&canvas);
    free(shapes);
    free(places);
}

// Sets `topics` to the names of the topics, which follow those `wanted` if there are any.
static Structure read_structure(const char *path, const Grouping *grouping, const Names *wanted,
                                Names *topics) {
    if (grouping) {
        WeightSpool weights = weight_spool_read(path, wanted);
        *topics = names_copy(&weights.topics);
        ModelFrame model_frame = group_documents(grouping, &weights);
        Structure structure = structure_by(&weights, &model_frame.by, BARS);
        model_frame_free(&model_frame);
        weight_spool_free(&weights);
        return structure;
    }
    TableReader *table = weights_open(path, wanted);
    *topics = names_copy(&table->topics);
    Structure structure = structure_new(table->columns - 1, BARS);
    for (double row[MOST_TOPICS]; weights_next(table, row);)
        structure_add(&structure, table_name(table, 0).text, row);
    table_close(table);
    return structure;
}

void plot_structure(const char *path, const Grouping *grouping, const TopicTitles *titles,
                    Picture *picture) {
    Names topics, shown = {0}, keys = {0};
    Structure structure = read_structure(path, grouping, &titles->topics, &topics);
    if (structure.documents == structure.without_weights)
        fail("no document has weights");
    size_t drawn = 0;
    for (size_t k = 0; k < structure.K; k++) {
        const char *title =
            topic_title(titles, &shown, add_shown_topic(&shown, names_text(&topics, k)));
        names_add(&keys, title, strlen(title));
    }
    for (size_t g = 0; g < structure.group_count; g++)
        drawn += bars_in(&structure.groups[g]);
    draw_structure(picture, &structure, &topics, &keys);
    buffer_format(&picture->summary, "%zu of %zu documents drawn", drawn, structure.documents);
    if (structure.without_weights)
        buffer_format(&picture->summary, "; %zu have no weights", structure.without_weights);
    names_free(&topics);
    names_free(&shown);
    names_free(&keys);
    structure_free(&structure);
}
