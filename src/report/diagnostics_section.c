// The page's view of the estimator's first steps: what the threshold removed, the eigenvalues, and
// the cloud with its vertices.
#include <gsl/gsl_sort_double.h>
#include <math.h>

#include "base/error.h"
#include "estimate/vertex/vertex.h"
#include "format/table_reader.h"
#include "io/input.h"
#include "numeric/matrix.h"
#include "plot/layout/scales.h"
#include "report/json.h"
#include "report/sections.h"

// Each rank on the frequency curve is this many times the last, or one more.
static const double RANK_STEP = 1.02;
enum { DROPPED_SHOWN = 12 };

// The curve always ends with the last rank.
static size_t next_rank(size_t rank, size_t last) {
    return rank == last ? last + 1 : smaller(last, (size_t)((double)rank * RANK_STEP) + 1);
}

static void add_frequency_curve(Buffer *json, const Names *words, const double *frequencies,
                                const uint32_t *order, size_t count) {
    json_open(json, "curve", '[');
    for (size_t rank = 1; rank <= count; rank = next_rank(rank, count)) {
        json_open(json, NULL, '[');
        json_count(json, NULL, rank);
        json_real(json, NULL, frequencies[order[rank - 1]]);
        json_text(json, NULL, names_text(words, order[rank - 1]), NAME_BYTES);
        json_close(json, ']');
    }
    json_close(json, ']');
}

void add_frequencies(Buffer *json, DocumentSummary *summary, double cutoff) {
    const CountsReader *reader = summary->counts;
    FrequencySums *sums = &summary->frequencies;
    RESERVE_ZEROED(sums->words, sums->capacity, reader->words.count);
    vector_scale(sums->words, 1 / sums->documents, reader->words.count);
    uint32_t *order = names_ranked(&reader->words, sums->words);
    size_t occurring = 0, kept = 0, kept_tokens = 0;
    while (occurring < reader->words.count && sums->words[order[occurring]] > 0)
        occurring++;
    for (; kept < occurring && sums->words[order[kept]] >= cutoff; kept++)
        kept_tokens += summary->totals.words[order[kept]].count;

    json_open(json, "frequencies", '{');
    json_count(json, "tokens", summary->totals.tokens);
    json_count(json, "words", occurring);
    json_real(json, "cutoff", cutoff);
    json_count(json, "keptWords", kept);
    json_count(json, "keptTokens", kept_tokens);
    add_frequency_curve(json, &reader->words, sums->words, order, occurring);
    json_open(json, "dropped", '[');
    for (size_t rank = kept; rank < smaller(occurring, kept + DROPPED_SHOWN); rank++)
        json_text(json, NULL, names_text(&reader->words, order[rank]), NAME_BYTES);
    json_close(json, ']');
    json_close(json, '}');
    free(order);
}

static void add_number_from(Buffer *json, const StreamHeader *header, const char *key) {
    double value;
    if (stream_header_numbers(header, key, &value, 1))
        json_real(json, key, value);
}

void add_scree(Buffer *json, const char *path, size_t K) {
    TableReader *table = table_open_any(input_open(path), KIND_UNKNOWN);
    if (!table_next(table) || table->field_count < 2 ||
        strcmp(table->fields[1].text, "eigenvalue") != 0)
        fail("%s is not the output of tts-scree", path);
    json_open(json, "scree", '{');
    json_open(json, "values", '[');
    size_t rows = 0;
    for (; rows <= MOST_TOPICS && table_next(table); rows++) {
        if (table->field_count < 2)
            lines_fail(table->lines, "the row has no eigenvalue");
        json_real(json, NULL, table_real(table, 1));
    }
    json_close(json, ']');
    add_number_from(json, &table->comments, "noise");
    // The knee is always among the eigenvalues at hand, so it says nothing of a K beyond them.
    if (rows > K) {
        const char *faint = stream_header_find(&table->comments, "faint");
        add_number_from(json, &table->comments, "auto");
        add_number_from(json, &table->comments, "knee");
        json_count(json, "faint", faint && strcmp(faint, "yes") == 0);
    }
    json_close(json, '}');
    table_close(table);
}

// To keep the page small, the cloud has limits on its words, on its axes, on its numbers in all and
// on the bytes of its words. At each end of each axis, the EXTREMES farthest words are kept.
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
           bytes_per_name = 4 + smaller(2 * cloud->words.text.size / count, NAME_BYTES);
    size_t room = smaller(smaller(MOST_POINTS, NUMBER_BUDGET / (axes + 2)),
                          TEXT_BUDGET / bytes_per_name),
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

static void add_cloud_words(Buffer *json, const Cloud *cloud, const Topics *topics,
                            const bool *kept, size_t axes) {
    size_t text_bytes = 0;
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
}

// The page has its numbers to four digits. The range is widened by what that may move them, so that
// it holds the same points, and its ends differ.
static void add_range(Buffer *json, const char *key, Range range) {
    double ends[] = {range.low - 1e-3 * fabs(range.low), range.high + 1e-3 * fabs(range.high)};
    json_reals(json, key, ends, COUNT_OF(ends));
}

// Every vertex is inside the frame, since the page can open on other axes if one lies far out.
static void add_cloud_ranges(Buffer *json, const Cloud *cloud, const Matrix *vertices,
                             const bool *kept, size_t axes) {
    double *values = allocate(cloud->words.count, sizeof *values);
    json_open(json, "ranges", '[');
    for (size_t coordinate = 0; coordinate <= axes; coordinate++) {
        size_t count = 0;
        for (size_t j = 0; j < cloud->words.count; j++)
            if (kept[j])
                values[count++] = cloud_coordinate(cloud, j, coordinate);
        CloudRanges ranges = cloud_ranges(values, count, vertices, coordinate, true);
        json_open(json, NULL, '{');
        add_range(json, "usual", ranges.usual);
        add_range(json, "whole", ranges.whole);
        json_real(json, "bulk", ranges.bulk);
        json_close(json, '}');
    }
    json_close(json, ']');
    free(values);
}

static void add_vertices(Buffer *json, const Cloud *cloud, size_t count, size_t axes) {
    json_open(json, "vertices", '[');
    for (size_t k = 0; k < count; k++)
        json_reals(json, NULL, matrix_row(&cloud->vertices, k), axes);
    json_close(json, ']');
    json_count(json, "joined", count <= MOST_JOINED_VERTICES);
    json_open(json, "nearest", '[');
    for (size_t k = 0; k < count && count <= MOST_NAMED_VERTICES; k++)
        json_text(json, NULL, names_text(&cloud->words, nearest_word(cloud, k)), NAME_BYTES);
    json_close(json, ']');
}

void add_cloud(Buffer *json, const Cloud *cloud, const Topics *topics) {
    size_t axes = smaller(cloud->points.columns, MOST_AXES);
    // Once topics have been merged or cut, the vertices no longer stand for them.
    bool has_vertices = cloud->vertices.rows == cloud_topic_count(cloud) &&
                        cloud->vertices.rows == topics->names.count;
    Matrix vertices = has_vertices ? cloud->vertices : (Matrix){0};
    bool *kept = choose_words(cloud, axes);
    json_open(json, "cloud", '{');
    json_count(json, "total", cloud->words.count);
    json_count(json, "axes", axes);
    add_vertices(json, cloud, vertices.rows, axes);
    add_cloud_ranges(json, cloud, &vertices, kept, axes);
    add_cloud_words(json, cloud, topics, kept, axes);
    json_close(json, '}');
    free(kept);
}
