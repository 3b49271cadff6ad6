// Reads and writes the cloud as a table, and takes the vertices that a user has chosen for it.
#ifndef TTS_FORMAT_CLOUD_H
#define TTS_FORMAT_CLOUD_H

#include "io/output.h"
#include "model/cloud.h"

// `path` may be a run folder. Words come out by falling frequency and then by name, whatever the
// order of the rows.
Cloud cloud_read(const char *path);

// A vertex's row shows its entry of `shares` as its frequency.
void cloud_write(const Cloud *cloud, const double *shares, Output *output);

#define VERTICES_ARGUMENT "FILE|WORD,..."

// Whether the option's value is itself the list: it has a comma, and no file has that name.
bool vertices_are_spelled_out(const char *value);

// Replaces the cloud's vertices. `value` is words with commas between them, or names a file: a
// list of words, or a table of coordinates. The first word is the corner of topic 1.
void choose_vertices(Cloud *cloud, const char *value);

#endif
