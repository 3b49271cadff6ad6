// What tts-fit itself does to the files of the work folder, besides running the stages.
#ifndef TTS_PIPELINE_WORK_FILES_H
#define TTS_PIPELINE_WORK_FILES_H

#include "pipeline/plan.h"
#include "pipeline/request.h"
#include "pipeline/work.h"

// The lines of pipeline.sh that come before the steps. The caller frees them.
Buffer script_head(const Request *request);

// Makes the file `name` the folder's meta.tsv. A table with nothing but names is not kept.
void keep_metadata(const char *folder, const char *name);

// Each folder of a sweep gets the script of its own fit, and the warnings of the reading. They are
// there before the fit runs, since its report shows them.
void prepare_folder(const Run *run, const Plan *plan, const Request *request, const char *folder);

// Whether the file system has hard links.
bool can_link(const Run *run);

#endif
