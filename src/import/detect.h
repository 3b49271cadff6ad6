#ifndef TTS_IMPORT_DETECT_H
#define TTS_IMPORT_DETECT_H

#include "import/import_options.h"
#include "stream/lines.h"

// The format that the first lines show, or FROM_TEXT. They are left to be read.
int format_of_lines(Lines *lines, const ImportOptions *options);

#endif
