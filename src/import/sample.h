// A bounded copy of an input's first lines, for detection to look at.
#ifndef TTS_IMPORT_SAMPLE_H
#define TTS_IMPORT_SAMPLE_H

#include "stream/lines.h"

// Appends whole lines to `sample`, and leaves them to be read. Very long lines are all cut after
// the same number of fields, so that a wide table still has rows of one width.
void take_sample(Lines *lines, Buffer *sample);

#endif
