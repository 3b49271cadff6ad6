// Each topic's top words as bars, from topics or from the table of tts-top or tts-markers.
#include <math.h>

#include "analyse/markers/top_words.h"
#include "base/error.h"
#include "format/topics.h"
#include "plot/drawing/panels.h"
#include "plot/input_table.h"
#include "plot/plot.h"

enum { USUAL_WORDS = 10, MOST_WORDS = 50, BAR_WIDTH = 120, MOST_NAME = 30 * LETTER };

typedef struct {
    uint32_t topic, word, line;
    double size; // NaN in a list that has only words
} WordBar;

typedef struct {
    Names topics, words;
    size_t *lengths, lengths_capacity; // of each topic's list
    size_t longest, most;              // the length of the longest list, and the limit on it
    WordBar *bars;
    size_t count, capacity;
    const char *caption; // says what the bars measure; NULL if there are only words
    bool is_percent;
} WordChart;

static void add_bar(WordChart *chart, uint32_t topic, uint32_t word, double size) {
    RESERVE_ZEROED(chart->lengths, chart->lengths_capacity, chart->topics.count);
    if (chart->lengths[topic] == chart->most)
        return;
    RESERVE(chart->bars, chart->capacity, chart->count + 1);
    chart->bars[chart->count++] = (WordBar){topic, word, (uint32_t)chart->lengths[topic]++, size};
    chart->longest = larger(chart->longest, chart->lengths[topic]);
}

// From a table with a row for each word.
static void read_word_rows(WordChart *chart, TableReader *table) {
    size_t topic = column_named(table, "topic"), word = column_named(table, "word"),
           size = column_named(table, "probability");
    if (size == NO_COLUMN) {
        size = column_named(table, "lfc");
        chart->caption = "log2 fold change over the nearest other topic";
        chart->is_percent = false;
    }
    while (table_next(table)) {
        uint32_t number = add_topic_in(table, topic, &chart->topics);
        add_bar(chart, number, add_name_in(table, word, &chart->words),
                number_or_nan_in(table, size));
    }
}

// From a table with a row for each topic, which lists its words.
static void read_word_lists(WordChart *chart, TableReader *table) {
    size_t topic = column_named(table, "topic"), words = column_named(table, "words");
    chart->caption = NULL;
    while (table_next(table)) {
        uint32_t number = add_topic_in(table, topic, &chart->topics);
        const char *list = name_in(table, words).text;
        while (*(list += strspn(list, " "))) {
            size_t length = strcspn(list, " ");
            add_bar(chart, number, names_add(&chart->words, list, length), NAN);
            list += length;
        }
    }
}

// Each topic's bars have a scale of their own.
static void draw_panel(Canvas *canvas, const WordChart *chart, uint32_t topic, Area panel,
                       double margin) {
    Area area = {panel.left + margin + 2 * LETTER, panel.top + 2 * LINE, panel.right - 2 * LETTER,
                 panel.bottom - (chart->caption ? 3 : 1) * LINE};
    double spacing = (area.bottom - area.top) / (double)chart->longest;
    Range sizes = {0, 0};
    for (size_t i = 0; i < chart->count; i++)
        if (chart->bars[i].topic == topic)
            range_include(&sizes, chart->bars[i].size);
    PlotAxis axis = x_axis(range_padded(sizes, 0.03), area, chart->is_percent);
    if (chart->caption)
        draw_x_axis(canvas, &axis, (Area){area.left, area.bottom - 3, area.right, area.bottom});
    canvas_text(canvas,
                (TextPlace){chart->caption ? area.left : panel.left + LETTER, panel.top + LINE,
                            .style = BOLD},
                names_text(&chart->topics, topic));
    for (const WordBar *bar = chart->bars; bar < chart->bars + chart->count; bar++) {
        if (bar->topic != topic)
            continue;
        double y = area.top + spacing * (bar->line + 0.5);
        canvas_text(canvas,
                    chart->caption
                        ? (TextPlace){area.left - LETTER, y, margin, .alignment = ALIGN_RIGHT}
                        : (TextPlace){panel.left + LETTER, y, .width = margin},
                    names_text(&chart->words, bar->word));
        if (!isnan(bar->size))
            canvas_box(canvas,
                       (Area){axis_pixel(&axis, fmin(bar->size, 0)), y - 0.37 * spacing,
                              axis_pixel(&axis, fmax(bar->size, 0)), y + 0.37 * spacing},
                       topic_colour(&chart->topics, topic), '#');
    }
}

static void draw_chart(const WordChart *chart, Picture *picture) {
    Names shown = {0};
    for (size_t i = 0; i < chart->count; i++)
        names_add_from(&shown, &chart->words, chart->bars[i].word);
    double margin = fmax(widest_name(&shown, MOST_NAME), 8 * LETTER),
           caption = chart->caption ? LINE : 0;
    Panels panels = panels_for(chart->topics.count, sheet_width(picture),
                               margin + (chart->caption ? BAR_WIDTH : 3 * LETTER));
    size_t height = (chart->longest + (chart->caption ? 5 : 3)) * LINE;
    Area room;
    Canvas canvas = canvas_open_sheet(picture, (double)(panels.rows * height) + caption, &room);
    room.bottom -= caption;
    for (uint32_t topic = 0; topic < chart->topics.count; topic++)
        draw_panel(&canvas, chart, topic, panel_area(panels, room, topic), margin);
    if (chart->caption)
        canvas_text(&canvas, (TextPlace){room.right / 2, room.bottom, .alignment = ALIGN_CENTRE},
                    chart->caption);
    canvas_close(&canvas);
    names_free(&shown);
}

static WordChart chart_new(size_t most) {
    return (WordChart){.most = most, .caption = "Probability in the topic", .is_percent = true};
}

static void finish_chart(WordChart *chart, Picture *picture) {
    if (!chart->count)
        fail("the table has no words");
    draw_chart(chart, picture);
    buffer_format(&picture->summary, "%zu word%s of %zu topic%s", chart->count,
                  plural(chart->count), chart->topics.count, plural(chart->topics.count));
    names_free(&chart->topics);
    names_free(&chart->words);
    free(chart->lengths);
    free(chart->bars);
}

void plot_word_table(TableReader *table, size_t most, Picture *picture) {
    WordChart chart = chart_new(most ? most : MOST_WORDS);
    (column_named(table, "words") == NO_COLUMN ? read_word_rows : read_word_lists)(&chart, table);
    finish_chart(&chart, picture);
}

void plot_topics(const char *path, size_t most, int ranking, Picture *picture) {
    WordChart chart = chart_new(most ? most : USUAL_WORDS);
    Topics topics = topics_read(path);
    WordLists lists = top_words_of_all(&topics, ranking, USUAL_LAMBDA, chart.most);
    for (size_t k = 0; k < topics.probabilities.columns; k++) {
        uint32_t topic = add_shown_topic(&chart.topics, names_text(&topics.names, k));
        for (size_t i = 0; i < lists.counts[k]; i++) {
            uint32_t word = word_list(&lists, k)[i].word;
            add_bar(&chart, topic, names_add_from(&chart.words, &topics.words, word),
                    matrix_row(&topics.probabilities, word)[k]);
        }
    }
    word_lists_free(&lists);
    topics_free(&topics);
    finish_chart(&chart, picture);
}
