// Puts a finished fit into the run folder, and never at the cost of a file that is not ours.
#ifndef TTS_PIPELINE_RUN_FOLDER_H
#define TTS_PIPELINE_RUN_FOLDER_H

#include "pipeline/ownership.h"
#include "pipeline/pool.h"
#include "pipeline/request.h"

// Stops with an error if the fit could not be put there.
void check_run_folder(const Request *request);

static inline const char *path_in(const char *folder, const RunFile *file) {
    return pooled("%s/%s", folder, file->name);
}

// Whether the path leads to an input, or to a file that an option names for reading.
bool is_read(const Request *request, const char *path);

// The same, but another hard link to the file does not count.
bool is_read_by_name(const Request *request, const char *path);

// In a refit from the folder's own counts or metadata, the input already is what the file has to
// hold.
bool stays_as_it_is(const Request *request, const char *folder, const RunFile *file);

// Why a file cannot take its place in `folder`, or NULL if it can.
const char *obstacle_to(const Request *request, const char *folder, const RunFile *file);

// The same for all the files that the run needs to place.
const char *obstacle(const Request *request);

#endif
