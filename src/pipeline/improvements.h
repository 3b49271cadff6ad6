// Each stage's defaults are the paper's. These options are the best that we know, and --paper omits
// them.
#ifndef TTS_PIPELINE_IMPROVEMENTS_H
#define TTS_PIPELINE_IMPROVEMENTS_H

#include "base/buffer.h"
#include "base/options.h"

void add_improvements(TextList *arguments, const char *tool);

// Appends a line for each part of the recipe: its name, and the options that it adds.
void describe_recipe(Buffer *text);

#endif
