// A run's files are made in a hidden work folder, and moved up when all are whole. The run holds a
// lock on it, which the system drops when the process ends; so a free lock marks a dead run's.
#ifndef TTS_PIPELINE_WORKSPACE_H
#define TTS_PIPELINE_WORKSPACE_H

// Makes a work folder inside the run folder, or in $TMPDIR if `folder` is NULL, and returns its
// whole path. It makes the run folder if need be, clears away what dead runs left there, and
// starts the guard.
const char *open_workspace(const char *folder);

#endif
