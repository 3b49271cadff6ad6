#include "format/cloud.h"

#include <unistd.h>

#include "base/error.h"
#include "base/escape.h"
#include "base/number.h"
#include "format/run_folder.h"
#include "format/table_reader.h"
#include "io/input.h"
#include "model/topics.h"
#include "table/table_writer.h"
#include "table/xlsx.h"

// ---- The table ----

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
    TableReader *table = table_open(open_file_or_in_run(path, RUN_CLOUD), KIND_CLOUD);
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
    cloud.header = table->comments;
    table->comments = (StreamHeader){0};
    table_close(table);
    cloud_sort(&cloud);
    return cloud;
}

static bool is_column_names(const TableReader *table) {
    double number;
    Field last = table->fields[table->field_count - 1];
    return !parse_real(last.text, last.length, &number);
}

// Replaces the vertices by those of a table: a cloud's vertex rows, or failing those its word
// rows, with or without the header; or rows of K-1 numbers, each perhaps after a name.
static void cloud_take_vertices(Cloud *cloud, TableReader *table) {
    size_t dimension = cloud->points.columns;
    VertexList lists[2] = {{.rows.columns = dimension}, {.rows.columns = dimension}};
    if (!table->column_names.count && is_column_names(table))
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
    table_begin(output, KIND_CLOUD, &cloud->header);
    table_put_header(output, "kind\tword\tfrequency\tweight", "r", dimension);
    for (size_t k = 0; k < cloud->vertices.rows; k++) {
        buffer_format(output_buffer(output), "vertex\ttopic%zu\t%.6g\t0\t", k + 1, shares[k]);
        table_put_reals(output, matrix_row(&cloud->vertices, k), dimension, DIGITS);
        table_end_row(output);
    }
    table_put_rows(output, cloud->words.count, FIRST_COORDINATE + dimension, put_word, cloud);
}

// ---- The vertices of --vertices ----

enum { MOST_NAMED = 10 };

// The words of a list so far: those that the cloud has, and those that it lacks.
typedef struct {
    const Cloud *cloud;
    Names known, unknown;
    Buffer room;
} ChosenVertices;

bool vertices_are_spelled_out(const char *value) {
    return strchr(value, ',') && access(value, F_OK) != 0;
}

// A word may have been cut from one of our tables, with its escapes, or be in R's quotes.
static uint32_t find_word(ChosenVertices *list, Field field) {
    const Names *words = &list->cloud->words;
    Field word = normal_name(field, &list->room);
    uint32_t found = names_find(words, word.text, word.length);
    if (found == NO_NAME && word.length > 2 && *word.text == '"' &&
        word.text[word.length - 1] == '"') {
        word = (Field){word.text + 1, word.length - 2};
        found = names_find(words, word.text, word.length);
    }
    return found != NO_NAME ? found
                            : names_find(words, word.text, unescape(word.text, word.length));
}

static void add_corner(ChosenVertices *list, Field field) {
    uint32_t word = find_word(list, field);
    size_t before = list->known.count;
    field = trimmed(field);
    if (word == NO_NAME && field.length)
        names_add(&list->unknown, field.text, field.length);
    else if (word != NO_NAME && names_add_from(&list->known, &list->cloud->words, word) < before)
        fail("--vertices has '%.60s' twice; each corner needs a word of its own",
             names_text(&list->cloud->words, word));
}

static void add_pieces(ChosenVertices *list, const char *line) {
    const char *separators = strpbrk(line, ",\t") ? ",\t" : " ";
    for (size_t length; *line; line += length + (line[length] != '\0')) {
        length = strcspn(line, separators);
        add_corner(list, (Field){(char *)line, length});
    }
}

// `text` is `count` terminated lines. Of several, each is one word, perhaps below a header and
// after the row numbers that R and pandas write.
static void add_lines(ChosenVertices *list, char *text, size_t count) {
    bool has_header = count == cloud_topic_count(list->cloud) + 1,
         is_numbered = has_header && (*text == ',' || strncmp(text, "\"\",", 3) == 0);
    for (size_t i = 0; i < count; i++, text += strlen(text) + 1) {
        char *comma = is_numbered ? strchr(text, ',') : NULL, *start = comma ? comma + 1 : text;
        Field word = {start, strlen(start)};
        bool is_known = find_word(list, word) != NO_NAME;
        if (count == 1 && !is_known)
            add_pieces(list, text);
        else if (i || !has_header || (is_known && !is_numbered && !field_is(word, "word|x")))
            add_corner(list, word);
    }
}

static void place_corners(Cloud *cloud, ChosenVertices *list) {
    size_t K = cloud_topic_count(cloud), lacking = list->unknown.count;
    Buffer named = {0};
    for (size_t i = 0; i < smaller(lacking, MOST_NAMED); i++)
        buffer_format(&named, "%s'%.60s'", i ? ", " : "", names_text(&list->unknown, i));
    if (lacking)
        fail("--vertices: the cloud has no word %s%s; check the spelling and the case, or lower "
             "--alpha if the threshold removed it",
             buffer_text(&named), lacking > MOST_NAMED ? " and more" : "");
    if (list->known.count != K)
        fail("--vertices has %zu word%s, and the cloud needs %zu vertices, one for each topic",
             list->known.count, plural(list->known.count), K);
    uint32_t rows[MOST_TOPICS];
    for (size_t k = 0; k < K; k++)
        rows[k] = names_find_from(&cloud->words, &list->known, k);
    matrix_free(&cloud->vertices);
    cloud->vertices = matrix_of_rows(&cloud->points, rows, K);
}

static bool is_number(const char *text) {
    Field field = trimmed((Field){(char *)text, strlen(text)});
    double number;
    return parse_real(field.text, field.length, &number);
}

// Rows of coordinates end with a number, but so may a word. Where a vertex is one number, a line
// that is one number is taken for a vertex.
static bool ends_with_coordinates(ChosenVertices *list, const char *first, char *last,
                                  size_t count) {
    Field line = trimmed((Field){last, strlen(last)});
    const char *end = line.text + line.length;
    while (end > line.text && !strchr(" \t", end[-1]))
        end--;
    if (!is_number(end))
        return false;
    if (end > line.text)
        return find_word(list, line) == NO_NAME && (count > 1 || strchr(last, '.'));
    return list->cloud->points.columns == 1 && (count != 2 || is_number(first));
}

static void read_file(Cloud *cloud, ChosenVertices *list, const char *path) {
    Input *input = input_open(path);
    input_require_content(input);
    Lines *lines = lines_open(sheet_if_workbook(input), NULL);
    Buffer whole = {0}, filled = {0};
    size_t length, count = 0, last = 0;
    for (const char *line; (line = lines_next(lines, &length));) {
        buffer_format(&whole, "%s\n", line);
        if (!line[strspn(line, " \t")] || strncmp(line, "# ", 2) == 0)
            continue;
        count++;
        last = filled.size;
        buffer_add(&filled, line, length + 1);
    }
    TableReader *table =
        table_open_any(input_of_bytes(lines_name(lines), whole.bytes, whole.size), KIND_CLOUD);
    char *text = buffer_text(&filled);
    if (table->column_names.count || !cloud->points.columns || !count ||
        ends_with_coordinates(list, text, text + last, count)) {
        cloud_take_vertices(cloud, table);
    } else {
        add_lines(list, text, count);
        place_corners(cloud, list);
    }
    table_close(table);
    lines_close(lines);
    buffer_free(&whole);
    buffer_free(&filled);
}

void choose_vertices(Cloud *cloud, const char *value) {
    ChosenVertices list = {.cloud = cloud};
    if (vertices_are_spelled_out(value)) {
        add_pieces(&list, value);
        place_corners(cloud, &list);
    } else {
        read_file(cloud, &list, value);
    }
    names_free(&list.known);
    names_free(&list.unknown);
    buffer_free(&list.room);
}
