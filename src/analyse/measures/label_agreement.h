// How well documents' weights agree with their labels: the paper's D and S_k (section 4.1), and
// the normalised mutual information of each document's first label and its greatest weight.
#ifndef TTS_ANALYSE_MEASURES_LABEL_AGREEMENT_H
#define TTS_ANALYSE_MEASURES_LABEL_AGREEMENT_H

#include "format/weights.h"
#include "table/labels.h"

typedef struct {
    size_t documents; // that have both weights and a label
    double distance, mean_similarity, mutual_information;
    double *similarities; // for each label; NaN for one that no such document has
} LabelAgreement;

// Where topics and labels differ in number, the fewer are padded with zeros. The caller frees
// `similarities`.
LabelAgreement label_agreement(const Weights *weights, const Labels *labels);

#endif
