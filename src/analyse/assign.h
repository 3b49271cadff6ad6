// Puts a topic beside each line of a text: the work of tts-assign.
#ifndef TTS_ANALYSE_ASSIGN_H
#define TTS_ANALYSE_ASSIGN_H

#include "io/output.h"
#include "model/topics.h"
#include "text/sources/options.h"

// `only` is NULL, or the name or number of the topic whose lines alone are wanted. Each line is
// written as soon as it has come, in memory that does not grow with the text.
void assign_topics(const TextList *paths, TextOptions *options, Topics *topics, const char *only,
                   Output *output);

#endif
