#include "cmd/weights_table.h"

#include <inttypes.h>

#include "base/error.h"
#include "stream/weights.h"

// The header goes out with the first block, so that counts which cannot be read leave no output.
typedef struct {
    Output *output;
    const Metadata *history;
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
    InferSummary done = infer_weights(reader, topics, &plan);
    summarise(&done);
}
