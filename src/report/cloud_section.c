#include <gsl/gsl_sort_double.h>

#include "report/sections.h"

// Numbers and bytes of names in all; and how many of the farthest words are kept on each axis.
enum {
    MOST_POINTS = 12000,
    MOST_AXES = 30,
    NUMBER_BUDGET = 160000,
    TEXT_BUDGET = 700000,
    EXTREMES = 8
};

static void keep_extremes(const Cloud *cloud, size_t axis, bool *kept) {
    const Matrix *points = &cloud->points;
    size_t count = smaller(EXTREMES, points->rows), ends[2][EXTREMES];
    gsl_sort_largest_index(ends[0], count, points->values + axis, points->columns, points->rows);
    gsl_sort_smallest_index(ends[1], count, points->values + axis, points->columns, points->rows);
    for (size_t i = 0; i < count; i++)
        kept[ends[0][i]] = kept[ends[1][i]] = true;
}

// The extremes; the most frequent words, with half of the room; and an even sample of the rest.
static bool *choose_words(const Cloud *cloud, size_t axes) {
    size_t count = cloud->words.count,
           bytes_a_name = 4 + smaller(2 * cloud->words.text.size / count, NAME_BYTES);
    size_t room = smaller(smaller(MOST_POINTS, NUMBER_BUDGET / (axes + 2)),
                          TEXT_BUDGET / bytes_a_name),
           head = smaller(count, room / 2);
    bool *kept = allocate(count, sizeof *kept);
    for (size_t j = 0; j < head; j++)
        kept[j] = true;
    for (size_t i = 0; i < head && head < count; i++)
        kept[head + i * (count - head) / head] = true;
    for (size_t axis = 0; axis < axes; axis++)
        keep_extremes(cloud, axis, kept);
    return kept;
}

// The topic that gives the word the most tokens, or K if none gives it any.
static size_t main_topic(const Topics *topics, const Cloud *cloud, size_t word) {
    size_t K = topics->probabilities.columns, best = K;
    uint32_t row = names_find_from(&topics->words, &cloud->words, word);
    double most = 0;
    for (size_t k = 0; row != NO_NAME && k < K; k++) {
        double tokens =
            matrix_row(&topics->probabilities, row)[k] * (topics->shares ? topics->shares[k] : 1);
        if (tokens <= most)
            continue;
        most = tokens;
        best = k;
    }
    return best;
}

void add_cloud(Buffer *json, const Cloud *cloud, const Topics *topics) {
    size_t axes = smaller(cloud->points.columns, MOST_AXES), text_bytes = 0;
    bool *kept = choose_words(cloud, axes);
    json_open(json, "cloud", '{');
    json_count(json, "total", cloud->words.count);
    json_count(json, "axes", axes);
    json_open(json, "vertices", '[');
    for (size_t k = 0; k < cloud->vertices.rows && cloud->vertices.rows == cloud_topic_count(cloud);
         k++)
        json_reals(json, NULL, matrix_row(&cloud->vertices, k), axes);
    json_close(json, ']');
    json_open(json, "words", '[');
    for (size_t j = 0; j < cloud->words.count && text_bytes < 3 * (size_t)TEXT_BUDGET / 2; j++) {
        if (!kept[j])
            continue;
        json_open(json, NULL, '[');
        size_t start = json->size;
        json_text(json, NULL, names_text(&cloud->words, j), NAME_BYTES);
        text_bytes += json->size - start;
        json_real(json, NULL, cloud->frequencies[j]);
        json_count(json, NULL, main_topic(topics, cloud, j));
        json_reals(json, NULL, matrix_row(&cloud->points, j), axes);
        json_close(json, ']');
    }
    json_close(json, ']');
    json_close(json, '}');
    free(kept);
}
