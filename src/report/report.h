// One HTML page about a fit. The C code gathers the data as JSON, thinned to what a page can
// show, and the scripts in page/ do the drawing.
#ifndef TTS_REPORT_REPORT_H
#define TTS_REPORT_REPORT_H

#include "io/output.h"
#include "plot/grouping.h"

// The report is of the first folder; the others are fits at other K. NULL paths are looked for in
// the first folder, and what is not there is left out of the page, which says so.
typedef struct {
    TextList folders;
    const char *title, *counts, *scree;
    const Grouping *grouping; // or NULL
    uint64_t memory;
} ReportPlan;

// Returns the size of the page.
size_t write_report(const ReportPlan *plan, Output *output);

#endif
