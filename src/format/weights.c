#include "format/weights.h"

#include <inttypes.h>
#include <math.h>

#include "base/error.h"
#include "format/run_folder.h"
#include "format/topic_columns.h"
#include "numeric/matrix.h"
#include "table/table_writer.h"

enum { DIGITS = 8 };

void weights_write(Output *output, const Documents *block, const Matrix *weights) {
    char spare[NUMBER_ROOM];
    size_t row = 0;
    for (Document document = {0}; documents_next(block, &document); row++) {
        table_put_name(output, document_name(&document, spare));
        table_put_reals(output, matrix_row(weights, row), weights->columns, DIGITS);
        table_end_row(output);
    }
}

void weights_follow(TableReader *table, const Names *topics) {
    if (table->columns - 1 > MOST_TOPICS)
        lines_fail(table->lines, "more topics than the limit of %d", MOST_TOPICS);
    if (topics && topics->count)
        table_follow_topics(table, topics);
}

TableReader *weights_open(const char *path, const Names *topics) {
    TableReader *table = table_open(open_file_or_in_run(path, RUN_WEIGHTS), KIND_WEIGHTS);
    weights_follow(table, topics);
    return table;
}

bool weights_next_unscaled(TableReader *table, double *weights) {
    size_t K = table->columns - 1, missing = 0;
    if (!table_next(table))
        return false;
    while (missing < K && is_missing(table->fields[missing + 1]))
        missing++;
    if (missing < K)
        table_shares(table, 1, K, weights);
    else
        vector_fill(weights, NAN, K);
    return true;
}

bool weights_next(TableReader *table, double *weights) {
    size_t K = table->columns - 1;
    if (!weights_next_unscaled(table, weights))
        return false;
    double sum = isnan(*weights) ? 0 : vector_normalise(weights, K);
    if (!isfinite(sum))
        lines_fail(table->lines, "the weights are too large to add up");
    if (sum == 0)
        vector_fill(weights, NAN, K);
    return true;
}

Weights weights_read(const char *path, const Names *topics) {
    TableReader *table = weights_open(path, topics);
    Weights weights = {.topics = names_copy(&table->topics), .values.columns = table->columns - 1};
    for (size_t capacity = 0; weights_next(table, matrix_add_row(&weights.values, &capacity));)
        table_add_distinct(table, 0, &weights.documents);
    weights.values.rows = weights.documents.count;
    if (!weights.documents.count)
        fail("%s: the weights have no documents", lines_name(table->lines));
    stream_header_inherit(&weights.history, &table->comments);
    table_close(table);
    return weights;
}

void weights_free(Weights *weights) {
    names_free(&weights->topics);
    names_free(&weights->documents);
    matrix_free(&weights->values);
    stream_header_free(&weights->history);
}

// The header goes out with the first block, so that counts which cannot be read leave no output.
typedef struct {
    Output *output;
    const Topics *topics;
    bool begun;
} Writer;

static void write_block(void *context, const Documents *block, const Matrix *weights) {
    Writer *writer = context;
    if (!writer->begun)
        begin_table_of_topics(writer->output, KIND_WEIGHTS, &writer->topics->history,
                              &writer->topics->names);
    writer->begun = true;
    weights_write(writer->output, block, weights);
    output_flush(writer->output);
}

void summarise_inference(const InferSummary *done) {
    if (done->tokens && !done->known_tokens)
        warning(
            "the topics know no word of these documents; were both counted with the same flags?");
    if (done->unconverged)
        detail("%" PRIu64 " documents came to the cap on steps", done->unconverged);
    note("%" PRIu64 " documents (%" PRIu64 " with no known word); skipped %" PRIu64
         " unknown tokens (%.1f%%)",
         done->documents, done->without_words, done->tokens - done->known_tokens,
         percent((double)(done->tokens - done->known_tokens), (double)done->tokens));
}

void infer_and_write_weights(Output *output, CountsReader *reader, const Topics *topics,
                             InferPlan plan) {
    plan.sink = write_block;
    plan.context = &(Writer){output, topics, .begun = reader->documents > 0};
    reader->skips_excerpts = reader->is_filter = true;
    InferSummary done = infer_weights(counts_as_source(reader), topics, &plan);
    if (!done.documents)
        fail("the counts have no documents");
    summarise_inference(&done);
}

enum { HELD_BYTES = 1 << 22, WRITE_BYTES = 1 << 20 };

static WeightSpool read_rows(const char *path, const Names *topics, uint64_t budget) {
    TableReader *table = weights_open(path, topics);
    WeightSpool spool = {.K = table->columns - 1,
                         .topics = names_copy(&table->topics),
                         .rows = {.budget = budget, .write_bytes = WRITE_BYTES}};
    double row[MOST_TOPICS] = {0};
    for (size_t capacity = 0; weights_next(table, row);) {
        table_add_distinct(table, 0, &spool.documents);
        RESERVE(spool.is_missing, capacity, spool.documents.count);
        spool.is_missing[spool.documents.count - 1] = isnan(*row);
        spool_append(&spool.rows, row, spool.K * sizeof *row);
    }
    if (!spool.documents.count)
        fail("%s: the weights have no documents", lines_name(table->lines));
    stream_header_inherit(&spool.history, &table->comments);
    table_close(table);
    return spool;
}

WeightSpool weight_spool_read(const char *path, const Names *topics) {
    return read_rows(path, topics, HELD_BYTES);
}

void weight_spool_free(WeightSpool *spool) {
    names_free(&spool->topics);
    names_free(&spool->documents);
    stream_header_free(&spool->history);
    spool_free(&spool->rows);
    free(spool->is_missing);
    buffer_free(&spool->window.bytes);
}

const double *weight_spool_row(WeightSpool *spool, size_t document) {
    size_t size = spool->K * sizeof(double);
    return spool_view(&spool->rows, document * size, size, &spool->window);
}

WeightFeed weight_feed_open(const char *path, const Names *topics, bool spools) {
    WeightFeed feed = {.path = path, .budget = HELD_BYTES};
    if (spools)
        feed.spool = weight_spool_read(path, topics);
    else
        feed.table = weights_open(path, topics);
    feed.topics = names_copy(spools ? &feed.spool.topics : &feed.table->topics);
    feed.K = feed.topics.count;
    return feed;
}

void weight_feed_close(WeightFeed *feed) {
    if (feed->table)
        table_close(feed->table);
    weight_spool_free(&feed->spool);
    names_free(&feed->topics);
}

const char *weight_feed_next(WeightFeed *feed) {
    const char *name;
    if (feed->table) {
        if (!weights_next(feed->table, feed->row))
            return NULL;
        name = table_name(feed->table, 0).text;
    } else {
        if (feed->rows_read == feed->spool.documents.count)
            return NULL;
        vector_copy(feed->row, weight_spool_row(&feed->spool, feed->rows_read), feed->K);
        name = names_text(&feed->spool.documents, feed->rows_read);
    }
    feed->rows_read++;
    if (feed->visit)
        feed->visit(feed->context, name, feed->row);
    return name;
}

// The nth document that is asked for most often has the nth row, which saves a search.
static const double *find_in_spool(WeightFeed *feed, const char *name) {
    const Names *documents = &feed->spool.documents;
    size_t row = feed->matched + feed->unmatched;
    if (row >= documents->count || strcmp(name, names_text(documents, row)) != 0)
        row = names_find(documents, name, strlen(name));
    return row == NO_NAME ? NULL : weight_spool_row(&feed->spool, row);
}

static const double *find_row(WeightFeed *feed, const char *name) {
    if (!feed->spool.K) {
        const char *next = weight_feed_next(feed);
        if (next && strcmp(next, name) == 0)
            return feed->row;
        feed->spool = read_rows(feed->path, &feed->topics, feed->budget);
    }
    return find_in_spool(feed, name);
}

const double *weights_named(WeightFeed *feed, const char *name) {
    const double *weights = find_row(feed, name);
    feed->matched += weights != NULL;
    feed->unmatched += weights == NULL;
    return weights && !isnan(*weights) ? weights : NULL;
}

const double *weights_for(WeightFeed *feed, const Document *document) {
    char spare[NUMBER_ROOM];
    return weights_named(feed, document_name(document, spare));
}

void weight_feed_check_matches(const WeightFeed *feed, const char *counts, uint64_t usable) {
    if (!usable)
        fail("no document of %s has weights in %s; documents are matched by name", counts,
             feed->path);
    if (feed->unmatched)
        warning("%zu documents of %s are not in %s, and are left out", feed->unmatched, counts,
                feed->path);
}
