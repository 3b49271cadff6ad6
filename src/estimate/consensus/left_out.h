// Tests refits' topics on the documents that each refit left out.
//
// Refits share most of their documents, and so their accidents: on noise they are still alike. But
// a real topic also makes other documents differ, and an accident does not. So take each token's
// part in the topic, A_jk over the sum of A_j, and find how the documents' means of it vary. Only
// pairs of different tokens are multiplied, so the noise of sampling adds nothing to that variance.
#ifndef TTS_ESTIMATE_CONSENSUS_LEFT_OUT_H
#define TTS_ESTIMATE_CONSENSUS_LEFT_OUT_H

#include "model/documents.h"
#include "model/topics.h"

// A weighted sum of squares for each topic, and the weight that it was taken over.
typedef struct {
    double weight, squares[MOST_TOPICS];
} Spread;

// Sums over the refits so far. {0} is empty.
typedef struct {
    Spread fitted, left_out;
} LeftOutTest;

// `sample` has the documents of `whole` that the refit was fitted to. Topic k of the test is topic
// `partners[k]` of the refit. Returns false if the sample cannot be a part of the whole.
bool left_out_test_add(LeftOutTest *test, const Topics *refit, const uint32_t *partners,
                       DocumentSource whole, DocumentSource sample);

// The same for a fit of the documents of `sample`, where `rest` has all the others.
void left_out_test_add_apart(LeftOutTest *test, const Topics *fit, const uint32_t *partners,
                             DocumentSource rest, DocumentSource sample);

// The topic's variance among the documents left out, over that among those fitted. It is about 0
// for an accident, and nears 1 for a real topic as the data grow. It is 0 if either is lacking.
double left_out_variance_ratio(const LeftOutTest *test, size_t k);

#endif
