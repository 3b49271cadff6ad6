// Vertices that a user chose for a cloud, as --vertices takes them.
#ifndef TTS_STREAM_VERTICES_H
#define TTS_STREAM_VERTICES_H

#include "stream/cloud.h"

#define VERTICES_ARGUMENT "FILE|WORD,..."

// Whether the option's value is itself the list: it has a comma, and no file has that name.
bool vertices_are_spelled_out(const char *value);

// Replaces the cloud's vertices. `value` is words with commas between them, or names a file: a
// list of words, or what cloud_take_vertices takes. The first word is the corner of topic 1.
void choose_vertices(Cloud *cloud, const char *value);

#endif
