// Steps 5 and 6: each word's place among the vertices, times its weight, gives the topics.
#ifndef TTS_ESTIMATE_RECOVER_RECOVER_H
#define TTS_ESTIMATE_RECOVER_RECOVER_H

#include "stream/cloud.h"
#include "stream/topics.h"

// Π: for each word, its barycentric weights with the negative ones cleared, summing to 1.
// Stops with an error if the vertices are affinely dependent.
Matrix word_shares(const Cloud *cloud);

// Each topic's share of the cloud's frequencies. The caller frees them.
double *topic_shares(const Cloud *cloud, const Matrix *word_shares);

// Topic k belongs to vertex k. The history is empty.
Topics recover_topics(const Cloud *cloud);

#endif
