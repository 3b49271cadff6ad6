// All that the report learns from the documents, in one pass over their counts and their weights.
#ifndef TTS_REPORT_SURVEY_H
#define TTS_REPORT_SURVEY_H

#include "analyse/markers/markers.h"
#include "analyse/markers/typical.h"
#include "estimate/threshold/threshold.h"
#include "format/vocabulary.h"
#include "plot/grouping.h"
#include "plot/structure_layout.h"

typedef struct {
    // From the counts; `counts` is NULL without them.
    CountsReader *counts; // read to its end, and kept for its words and its commands
    FrequencySums sums;
    WordTotals totals;

    // From the weights; K is 0 without them.
    size_t K;
    Structure structure;
    Typical typical;
    Buffer first_name;
    Buffer effects; // as JSON; empty if the documents are not grouped

    MarkerSample sample; // from both
} Survey;

// Each of the first three may be NULL.
Survey survey_documents(const char *counts, const char *weights, const Grouping *grouping,
                        uint64_t memory);
void survey_free(Survey *survey);

#endif
