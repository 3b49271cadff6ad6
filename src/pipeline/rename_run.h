// Makes a run folder whose topics have new names. It copies the run into a work folder, runs there
// the steps that the names call for, and adds them to its pipeline.sh. So the script still gives
// the folder, and the folder changes all at once, as it does in a fit.
#ifndef TTS_PIPELINE_RENAME_RUN_H
#define TTS_PIPELINE_RENAME_RUN_H

#include "analyse/rename/new_names.h"

// `target` may be `run` itself. Returns the exit status.
int rename_run(const char *run, const char *target, const NewNames *wanted);

#endif
