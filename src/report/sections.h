// The data of each section of the page. Each function adds its members to an open JSON object.
#ifndef TTS_REPORT_SECTIONS_H
#define TTS_REPORT_SECTIONS_H

#include "analyse/measures/alignment.h"
#include "model/cloud.h"
#include "report/document_summary.h"

// run_section.c: the title, the commands and their warnings. `title` may be NULL.
void add_provenance(Buffer *json, const char *folder, const char *title, const Topics *topics);

// Whether the fit is of text, cells, genes or taxa, so that the page can use the field's nouns.
void add_data_kind(Buffer *json, const Topics *topics, const char *first_document);

// topics_section.c: the topics' colours, shares and words.
void add_topics(Buffer *json, const Topics *topics);
void add_ranking(Buffer *json, const Topics *topics, int ranking);
void add_markers(Buffer *json, DocumentSummary *summary, const Topics *topics);

// The flow of topics between fits. Takes over the fit of the first folder, and reads the others.
void add_flow(Buffer *json, Fit first, const TextList *folders);

// map_section.c
void add_map(Buffer *json, const Topics *topics);

// documents_section.c
void add_structure(Buffer *json, const Structure *structure);
void add_typical_documents(Buffer *json, const DocumentSummary *summary, const Topics *topics);

// diagnostics_section.c. `cutoff` is the threshold, or 0.
void add_frequencies(Buffer *json, DocumentSummary *summary, double cutoff);
void add_scree(Buffer *json, const char *path, size_t K);
void add_cloud(Buffer *json, const Cloud *cloud, const Topics *topics);

#endif
