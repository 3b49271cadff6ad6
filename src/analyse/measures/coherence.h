// How often a topic's top words share a document. Both measures are means over pairs of words:
// NPMI of log(p_ab / (p_a p_b)) / −log p_ab, with 10⁻¹² added to each share of the documents; and
// UMass of log((documents with both + ε) / documents with the higher-ranked word).
#ifndef TTS_ANALYSE_MEASURES_COHERENCE_H
#define TTS_ANALYSE_MEASURES_COHERENCE_H

#include "format/counts.h"
#include "model/topics.h"

enum { NPMI, UMASS, COHERENCE_MEASURES };

// A row for each measure, and a column for each topic; NaN for a topic of a single word.
Matrix topic_coherence(const Topics *topics, CountsReader *reader, size_t words, double epsilon);

// The mean of one measure, over the topics that have it.
double mean_coherence(const Matrix *scores, size_t measure);

#endif
