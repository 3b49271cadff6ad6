// The parts of a report's data. Each adds one member to the open JSON object.
#ifndef TTS_REPORT_SECTIONS_H
#define TTS_REPORT_SECTIONS_H

#include "base/options.h"
#include "report/json.h"
#include "stream/cloud.h"
#include "stream/topics.h"

void add_topics(Buffer *json, const Topics *topics);
void add_cloud(Buffer *json, const Cloud *cloud, const Topics *topics);
void add_scree(Buffer *json, const char *path);
void add_flow(Buffer *json, const TextList *folders);

// `cutoff` is the threshold, or 0.
void add_frequencies(Buffer *json, const char *counts, double cutoff);

// `labels`, its column `by`, and `counts` may be NULL.
void add_weights(Buffer *json, const char *weights, const char *labels, const char *by, size_t K);
void add_typical_documents(Buffer *json, const char *weights, const char *counts,
                           const Topics *topics);

#endif
