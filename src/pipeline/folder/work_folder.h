// The hidden folder in which a run makes its files, until all are whole. The run holds a lock on
// it, which the system drops when the process ends. So a folder with a free lock has been
// abandoned.
#ifndef TTS_PIPELINE_FOLDER_WORK_FOLDER_H
#define TTS_PIPELINE_FOLDER_WORK_FOLDER_H

#include "pipeline/plan/request.h"
#include "pipeline/plan/steps.h"

// Makes a work folder inside the run folder, or in $TMPDIR if there is none, and returns its
// absolute path. It also makes the run folder if need be, removes abandoned work folders, starts
// the cleanup process, and begins pipeline.sh and warnings.txt.
const char *work_folder_open(const Request *request);

// Makes a second hidden folder in the run folder, and returns its path. The cleanup process leaves
// this one alone, but a later run removes it if it is abandoned.
const char *spare_folder_open(const char *folder);

// Whether the file system has hard links. The counts must have been made.
bool can_link(const char *work);

// Gives the folder `name` of a sweep the script of its own fit, and the warnings from reading the
// inputs. They must be there before the fit runs, since its report shows them.
void prepare_sweep_folder(const char *work, const Plan *plan, const Request *request,
                          const char *name);

// Renames the folder's file `name` to meta.tsv, or removes it if it holds nothing but names.
void finish_metadata(const char *folder, const char *name);

#endif
