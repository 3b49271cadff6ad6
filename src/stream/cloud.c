#include "stream/cloud.h"

#include "base/error.h"
#include "base/number.h"
#include "stream/run_file.h"
#include "stream/table_writer.h"

enum { KIND_COLUMN, WORD_COLUMN, FREQUENCY_COLUMN, WEIGHT_COLUMN, FIRST_COORDINATE, DIGITS = 12 };

// Vertices as they are read: in rows of their coordinates, with the topic that each one names.
typedef struct {
    Matrix rows;
    size_t capacity;
    uint64_t topics[MOST_TOPICS];
} VertexList;

static void read_coordinates(const TableReader *table, Matrix *rows, size_t *capacity) {
    double *row = matrix_add_row(rows, capacity);
    for (size_t i = 0; i < rows->columns; i++)
        row[i] = table_real(table, table->field_count - rows->columns + i);
}

static void add_vertex(const TableReader *table, VertexList *list, const char *name) {
    size_t at = list->rows.rows;
    if (at < MOST_TOPICS && (strncmp(name, "topic", 5) != 0 ||
                             !parse_count(name + 5, strlen(name + 5), &list->topics[at])))
        list->topics[at] = 0;
    read_coordinates(table, &list->rows, &list->capacity);
}

// Vertices called topic1 ... topicK keep those numbers, however the rows were sorted.
static Matrix finish_vertices(VertexList *list, const char *source) {
    size_t count = list->rows.rows, wanted = list->rows.columns + 1, found = 0;
    if (count != wanted)
        fail("%s: a cloud of dimension %zu needs %zu vertices, not %zu", source, wanted - 1, wanted,
             count);
    uint32_t order[MOST_TOPICS];
    for (bool present = true; present && found < count; found += present) {
        present = false;
        for (uint32_t i = 0; i < count && !present; i++)
            if ((present = list->topics[i] == found + 1))
                order[found] = i;
    }
    if (found == count)
        matrix_keep_rows(&list->rows, order, count);
    return list->rows;
}

static void add_word(TableReader *table, Cloud *cloud, size_t *capacity) {
    size_t row = cloud->words.count, before = *capacity;
    table_add_distinct(table, WORD_COLUMN, &cloud->words);
    read_coordinates(table, &cloud->points, capacity);
    if (*capacity != before) {
        cloud->frequencies = reallocate(cloud->frequencies, *capacity, sizeof(double));
        cloud->weights = reallocate(cloud->weights, *capacity, sizeof(double));
    }
    table_shares(table, FREQUENCY_COLUMN, 1, &cloud->frequencies[row]);
    table_shares(table, WEIGHT_COLUMN, 1, &cloud->weights[row]);
}

Cloud cloud_read(const char *path) {
    TableReader *table = table_open(open_file_or_in_run(path, "cloud.tsv.gz"), KIND_CLOUD);
    if (table->columns - FIRST_COORDINATE >= MOST_TOPICS)
        lines_fail(table->lines, "more topics than the limit of %d", MOST_TOPICS);
    Cloud cloud = {.points.columns = table->columns - FIRST_COORDINATE};
    VertexList vertices = {.rows = cloud.points};
    size_t capacity = 0;
    while (table_next(table)) {
        const char *kind = table->fields[KIND_COLUMN].text;
        if (strcmp(kind, "word") == 0)
            add_word(table, &cloud, &capacity);
        else if (strcmp(kind, "vertex") == 0)
            add_vertex(table, &vertices, table->fields[WORD_COLUMN].text);
        else
            lines_fail(table->lines, "the kind '%.60s' is neither word nor vertex", kind);
    }
    if (!cloud.words.count)
        fail("%s: the cloud has no words", lines_name(table->lines));
    // Too few or too many are for the next stage to judge: it may be about to replace them.
    cloud.vertices = vertices.rows.rows == cloud_topic_count(&cloud)
                         ? finish_vertices(&vertices, path)
                         : vertices.rows;
    cloud.metadata = table->metadata;
    table->metadata = (Metadata){0};
    table_close(table);
    cloud_sort(&cloud);
    return cloud;
}

static bool is_column_names(const TableReader *table) {
    double number;
    Field last = table->fields[table->field_count - 1];
    return !parse_real(last.text, last.length, &number);
}

void cloud_take_vertices(Cloud *cloud, TableReader *table) {
    size_t dimension = cloud->points.columns;
    VertexList lists[2] = {{.rows.columns = dimension}, {.rows.columns = dimension}};
    if (!table->header.count && is_column_names(table))
        table_next(table);
    while (table_next(table)) {
        const char *first = table->fields[0].text;
        bool is_cloud_row = table->field_count > 2 &&
                            (strcmp(first, "vertex") == 0 || strcmp(first, "word") == 0) &&
                            table->field_count == FIRST_COORDINATE + dimension;
        if (!is_cloud_row && table->field_count != dimension && table->field_count != dimension + 1)
            lines_fail(table->lines,
                       "a vertex of this cloud has %zu coordinate%s, but the row has %zu fields",
                       dimension, plural(dimension), table->field_count);
        double number;
        if (table->field_count == dimension + 1 && parse_real(first, strlen(first), &number) &&
            number != 1 && number != (double)lists[0].rows.rows + 1 &&
            number != (double)lists[0].rows.rows)
            lines_fail(table->lines,
                       "a vertex of this cloud has %zu coordinate%s, but the row has %zu numbers",
                       dimension, plural(dimension), table->field_count);
        add_vertex(table, &lists[is_cloud_row && *first == 'w'],
                   is_cloud_row ? table->fields[WORD_COLUMN].text : first);
    }
    bool from_words = lists[0].rows.rows == 0;
    matrix_free(&cloud->vertices);
    matrix_free(&lists[!from_words].rows);
    cloud->vertices = finish_vertices(&lists[from_words], lines_name(table->lines));
}

static double *reordered(double *values, const uint32_t *order, size_t count) {
    Matrix column = {count, 1, values};
    matrix_keep_rows(&column, order, count);
    return column.values;
}

void cloud_sort(Cloud *cloud) {
    size_t count = cloud->words.count;
    uint32_t *order = names_ranked(&cloud->words, cloud->frequencies);
    size_t in_place = 0;
    while (in_place < count && order[in_place] == in_place)
        in_place++;
    if (in_place == count) {
        free(order);
        return;
    }
    Names sorted = {0};
    for (size_t i = 0; i < count; i++)
        names_add_from(&sorted, &cloud->words, order[i]);
    names_free(&cloud->words);
    cloud->words = sorted;
    cloud->frequencies = reordered(cloud->frequencies, order, count);
    cloud->weights = reordered(cloud->weights, order, count);
    matrix_keep_rows(&cloud->points, order, count);
    free(order);
}

static void put_word(Output *output, size_t j, const void *context) {
    const Cloud *cloud = context;
    table_put_name(output, "word");
    table_put_name(output, names_text(&cloud->words, j));
    table_put_real(output, cloud->frequencies[j], DIGITS);
    table_put_real(output, cloud->weights[j], DIGITS);
    table_put_reals(output, matrix_row(&cloud->points, j), cloud->points.columns, DIGITS);
}

void cloud_write(const Cloud *cloud, const double *shares, Output *output) {
    size_t dimension = cloud->points.columns;
    table_begin(output, KIND_CLOUD, &cloud->metadata);
    table_put_header(output, "kind\tword\tfrequency\tweight", "r", dimension);
    for (size_t k = 0; k < cloud->vertices.rows; k++) {
        buffer_format(output_buffer(output), "vertex\ttopic%zu\t%.6g\t0\t", k + 1, shares[k]);
        table_put_reals(output, matrix_row(&cloud->vertices, k), dimension, DIGITS);
        table_end_row(output);
    }
    table_put_rows(output, cloud->words.count, FIRST_COORDINATE + dimension, put_word, cloud);
}

void cloud_free(Cloud *cloud) {
    names_free(&cloud->words);
    free(cloud->frequencies);
    free(cloud->weights);
    matrix_free(&cloud->points);
    matrix_free(&cloud->vertices);
    metadata_free(&cloud->metadata);
}
