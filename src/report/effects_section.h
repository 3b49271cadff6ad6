// The report's effects: each topic's mean share at each level, with the interval of tts-effect.
#ifndef TTS_REPORT_EFFECTS_SECTION_H
#define TTS_REPORT_EFFECTS_SECTION_H

#include "analyse/effects/design.h"

// Adds a member to a JSON object, unless there is only one level. Of very many groups, the largest
// are kept. `refitted_run` is as in EffectOptions.
void add_effects(Buffer *json, ModelFrame *model_frame, WeightSpool *weights,
                 const char *refitted_run);

#endif
