// The parts of a report's data. Each adds its members to an open JSON object.
#ifndef TTS_REPORT_SECTIONS_H
#define TTS_REPORT_SECTIONS_H

#include "analyse/measures/alignment.h"
#include "format/cloud.h"
#include "report/json.h"
#include "report/survey.h"

void add_shares(Buffer *json, const Topics *topics);
void add_ranking(Buffer *json, const Topics *topics, int ranking);
void add_markers(Buffer *json, Survey *survey, const Topics *topics);
void add_map(Buffer *json, const Topics *topics);
void add_cloud(Buffer *json, const Cloud *cloud, const Topics *topics);
void add_scree(Buffer *json, const char *path);
void add_weights(Buffer *json, const Structure *structure);
void add_typical_documents(Buffer *json, const Survey *survey, const Topics *topics);

// `cutoff` is the threshold, or 0.
void add_frequencies(Buffer *json, Survey *survey, double cutoff);

// Takes over the fit of the first folder, and reads the others.
void add_flow(Buffer *json, Fit first, const TextList *folders);

// The title, the pipeline and its warnings. `title` may be NULL.
void add_provenance(Buffer *json, const char *folder, const char *title, const Topics *topics);

#endif
