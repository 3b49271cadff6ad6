// Finds the weights of each document of a stream, on all threads and in order, by any of three
// methods. The stream's words are matched to those of the topics by name.
#ifndef TTS_ESTIMATE_WEIGHTS_WEIGHTS_H
#define TTS_ESTIMATE_WEIGHTS_WEIGHTS_H

#include "estimate/weights/methods.h"
#include "model/documents.h"
#include "model/topics.h"
#include "numeric/mixture.h"

// The topics' row for each word seen so far. Start from {topics}. A word that no topic gives any
// probability is unknown.
typedef struct {
    const Topics *topics;
    uint32_t *rows;
    size_t count, capacity;
} KnownWords;

// Renumbers the block's words, which `words` names, and drops the unknown. Lengths stay.
void keep_known_words(KnownWords *known, const Names *words, Documents *block);

// A document as the kernel takes it. {0} is empty; the owner frees `words` and `counts`.
typedef struct {
    uint32_t *words;
    float *counts;
    size_t capacity;
} PaddedDocument;

SparseDocument pad_document(PaddedDocument *room, const Document *document);

// Each word's frequency in a corpus made of the topics in their shares, or failing those in equal
// parts. The caller frees them.
double *mixed_frequencies(const Topics *topics);

// The second needs topics that say how they were fitted.
#define INFER_CHOICES "likelihood|fitted|wls"
enum { INFER_LIKELIHOOD, INFER_AS_FITTED, INFER_LEAST_SQUARES };

// The method to use if none is asked for.
int default_infer_method(const Topics *topics, bool has_prior);

typedef struct {
    int method;
    double prior;              // for likelihood: a pseudo-count for each topic
    size_t fixed_steps;        // for likelihood: if not 0, that many plain steps
    const double *frequencies; // for least squares: M, by the topics' rows

    // Gets each block with a row of weights for each document: NaN for one with no known word.
    void (*sink)(void *context, const Documents *block, const Matrix *weights);
    void *context;
} InferPlan;

typedef struct {
    uint64_t documents, without_words, unconverged;
    uint64_t tokens, known_tokens;
} InferSummary;

void infer_summary_add(InferSummary *sum, const InferSummary *part);

// The topics in the form that the plan's method needs. Threads may share it.
typedef struct WeightSolver WeightSolver;

// Both are borrowed. The plan's sink is not used.
WeightSolver *weight_solver_new(const Topics *topics, const InferPlan *plan);
void weight_solver_free(WeightSolver *solver);
const FloatTopics *solver_topics(const WeightSolver *solver); // but not for least squares

// Returns a row of weights for each document of a block whose words are the topics' rows, and adds
// to all of the summary but its `tokens`.
Matrix solve_weights(const WeightSolver *solver, const Documents *block, InferSummary *summary);

InferSummary infer_weights(DocumentSource source, const Topics *topics, const InferPlan *plan);

#endif
