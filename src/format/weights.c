#include "format/weights.h"

#include <inttypes.h>
#include <math.h>

#include "base/error.h"
#include "format/run_folder.h"
#include "numeric/vector.h"
#include "table/table_writer.h"

enum { DIGITS = 8 };

void weights_begin(Output *output, const StreamHeader *header, size_t K) {
    table_begin(output, KIND_WEIGHTS, header);
    table_put_header(output, "doc", "topic", K);
}

void weights_write(Output *output, const Documents *block, const Matrix *weights) {
    char spare[NUMBER_ROOM];
    size_t row = 0;
    for (Document document = {0}; documents_next(block, &document); row++) {
        table_put_name(output, document_name(&document, spare));
        table_put_reals(output, matrix_row(weights, row), weights->columns, DIGITS);
        table_end_row(output);
    }
}

TableReader *weights_open(const char *path) {
    TableReader *table = table_open(open_file_or_in_run(path, RUN_WEIGHTS), KIND_WEIGHTS);
    if (table->columns - 1 > MOST_TOPICS)
        lines_fail(table->lines, "more topics than the limit of %d", MOST_TOPICS);
    return table;
}

bool weights_next(TableReader *table, double *weights) {
    size_t K = table->columns - 1, missing = 0;
    if (!table_next(table))
        return false;
    while (missing < K && is_missing(table->fields[missing + 1]))
        missing++;
    if (missing < K)
        table_shares(table, 1, K, weights);
    double sum = missing < K ? vector_normalise(weights, K) : 0;
    if (!isfinite(sum))
        lines_fail(table->lines, "the weights are too large to add up");
    if (sum == 0)
        vector_fill(weights, NAN, K);
    return true;
}

Weights weights_read(const char *path) {
    TableReader *table = weights_open(path);
    Weights weights = {.values.columns = table->columns - 1};
    for (size_t capacity = 0; weights_next(table, matrix_add_row(&weights.values, &capacity));)
        table_add_distinct(table, 0, &weights.documents);
    weights.values.rows = weights.documents.count;
    if (!weights.documents.count)
        fail("%s: the weights have no documents", lines_name(table->lines));
    table_close(table);
    return weights;
}

void weights_free(Weights *weights) {
    names_free(&weights->documents);
    matrix_free(&weights->values);
}

// The header goes out with the first block, so that counts which cannot be read leave no output.
typedef struct {
    Output *output;
    const StreamHeader *history;
    bool begun;
} Writer;

static void write_block(void *context, const Documents *block, const Matrix *weights) {
    Writer *writer = context;
    if (!writer->begun)
        weights_begin(writer->output, writer->history, weights->columns);
    writer->begun = true;
    weights_write(writer->output, block, weights);
}

static void summarise(const InferSummary *done) {
    if (!done->documents)
        fail("the counts have no documents");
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

void write_weights(Output *output, CountsReader *reader, const Topics *topics, InferPlan plan) {
    plan.sink = write_block;
    plan.context = &(Writer){output, &topics->history, .begun = reader->documents > 0};
    reader->skips_excerpts = true;
    InferSummary done = infer_weights(counts_as_source(reader), topics, &plan);
    summarise(&done);
}
