// Writes a fit's plan as rules for GNU make, which scripts/tts.mk includes. The rules fill a run
// folder for each K with the same bytes as tts-fit would, a stage at a time.
//
// Make itself reruns a stage whose prerequisites are newer. The rules are written anew whenever it
// starts, and they force any stage whose command has changed, or that read a file which has since.
#ifndef TTS_PIPELINE_MAKE_MAKEFILE_H
#define TTS_PIPELINE_MAKE_MAKEFILE_H

#include "pipeline/plan/recipe.h"

// The caller frees the result.
Buffer make_rules(const Plan *plan, const Request *request, const CorpusFiles *corpus);

// The last touches to a folder whose pipeline.sh the rules have written.
void seal_made_folder(const char *folder);

#endif
