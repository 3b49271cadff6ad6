// All that the report learns from the documents, in one pass over their counts and their weights.
#ifndef TTS_REPORT_DOCUMENT_SUMMARY_H
#define TTS_REPORT_DOCUMENT_SUMMARY_H

#include "analyse/markers/markers.h"
#include "analyse/markers/typical_documents.h"
#include "estimate/threshold/threshold.h"
#include "plot/grouping.h"
#include "plot/layout/structure.h"

typedef struct {
    // From the counts; `counts` is NULL without them.
    CountsReader *counts; // read to its end, and kept for its words and its commands
    FrequencySums frequencies;
    WordTotals totals;

    // From the weights; K is 0 without them.
    size_t K;
    Structure structure;
    TypicalSearch typical;
    Buffer first_name; // of the first document
    Buffer effects;    // as JSON; empty if the documents are not grouped

    // From both.
    MarkerSample marker_sample;
} DocumentSummary;

// `counts` and `weights` are paths. They, `grouping` and `refitted_run`, whose refits widen the
// intervals, may be NULL. The weights follow `topics`.
DocumentSummary summarise_documents(const char *counts, const char *weights, const Names *topics,
                                    const Grouping *grouping, const char *refitted_run,
                                    uint64_t memory);
void document_summary_free(DocumentSummary *summary);

#endif
