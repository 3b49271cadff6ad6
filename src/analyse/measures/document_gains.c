#include "analyse/measures/document_gains.h"

#include "base/error.h"
#include "estimate/weights/gain.h"
#include "format/weights.h"
#include "table/table_writer.h"

enum { DIGITS = 6 };

typedef struct {
    Output *output;
    FloatTopics topics;
    double *frequencies;
} Listing;

static void put_block(void *context, const Documents *block, const Matrix *weights) {
    const Listing *listing = context;
    char spare[NUMBER_ROOM];
    size_t row = 0;
    for (Document document = {0}; documents_next(block, &document); row++) {
        double gain = document_gain(&listing->topics, listing->frequencies, &document,
                                    matrix_row(weights, row));
        table_put_name(listing->output, document_name(&document, spare));
        table_put_count(listing->output, document.length);
        table_put_count(listing->output, document_tokens(&document));
        table_put_real(listing->output, rounded_gain(gain), DIGITS);
        table_end_row(listing->output);
    }
}

void write_document_gains(Output *output, CountsReader *reader, const Topics *topics) {
    Listing listing = {output, float_topics(&topics->probabilities), mixed_frequencies(topics)};
    InferPlan plan = {default_infer_method(topics, false), .sink = put_block, .context = &listing};
    reader->skips_excerpts = reader->is_filter = true;
    table_put_header(output, "doc\ttokens\tknown\tgain", "", 0);
    InferSummary summary = infer_weights(counts_as_source(reader), topics, &plan);
    if (!summary.documents)
        fail("the counts have no documents");
    summarise_inference(&summary);
    free(listing.frequencies);
    free(listing.topics.table);
}
