// Reads the topics off a cloud and its vertices, the last steps of the paper's section 2.2.
//
// A word's point is a weighted mean of the K vertices, and those weights are its shares in the
// topics. Multiplying them by the word's entry in the cloud's `weights` undoes the division that
// made the cloud. Scaling each topic to a sum of 1 then gives the probabilities of its words.
#ifndef TTS_ESTIMATE_RECOVER_RECOVER_H
#define TTS_ESTIMATE_RECOVER_RECOVER_H

#include "model/cloud.h"
#include "model/topics.h"

// Each word's shares in the topics, the paper's Π. A word outside the simplex has a negative share,
// which is cleared before the rest are scaled to a sum of 1. Stops with an error if the vertices
// span no simplex.
Matrix word_shares(const Cloud *cloud);

// Each topic's share of the cloud's frequencies. The caller frees them.
double *topic_shares(const Cloud *cloud, const Matrix *word_shares);

// Topic k belongs to vertex k. The history is empty.
Topics recover_topics(const Cloud *cloud);

#endif
