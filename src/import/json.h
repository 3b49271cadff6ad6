// JSON that is not BIOM, and so no count matrix, is named as what it is.
#ifndef TTS_IMPORT_JSON_H
#define TTS_IMPORT_JSON_H

#include "stream/lines.h"

// Stops, with the way to convert it, if the lines are JSON. They are left to be read.
void refuse_json(Lines *lines);

#endif
