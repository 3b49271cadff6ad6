// Files that are not text, named for what they are.
#ifndef TTS_STREAM_FOREIGN_H
#define TTS_STREAM_FOREIGN_H

#include "stream/input.h"

// Stops, with the way to convert it, if the input is a PDF, a workbook, an archive or the like.
void refuse_foreign_file(Input *input);

#endif
