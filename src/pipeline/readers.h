// The steps that turn the inputs into counts.
#ifndef TTS_PIPELINE_READERS_H
#define TTS_PIPELINE_READERS_H

#include "pipeline/inputs.h"
#include "pipeline/stage.h"

typedef struct {
    Plan *plan;
    Request *request;
    const Inputs *inputs;
    size_t kinds[INPUT_KINDS]; // how many inputs are of each
    bool lists_words;          // tts-vocab goes over the text first
    bool keeps_metadata;
    TextList shards, tables; // what each input was read into, and its own metadata or "none"
} Reading;

// Finds out how the inputs are to be read, and plans nothing yet.
Reading reading_open(Plan *plan, Request *request, const Inputs *inputs);
void reading_free(Reading *reading);

// Whether one stage reads all the inputs.
bool one_reader_serves(const Reading *reading);

// One or the other plans the steps up to `output`. `table` is for the reader's own metadata.
void plan_one_reader(Reading *reading, const char *output, const char *table);
void plan_shards(Reading *reading, const char *output);

#endif
