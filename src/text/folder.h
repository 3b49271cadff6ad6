#ifndef TTS_TEXT_FOLDER_H
#define TTS_TEXT_FOLDER_H

#include "base/buffer.h"
#include "stream/input.h"

// Appends the terminated path of every file in the folder and below it, in the byte order of
// their names. Those whose names begin with a dot are left out, and so are run folders.
void list_files(const char *folder, Buffer *paths);

// What a file is if it is no text, as in "a PNG image"; otherwise NULL. `encoding` may be NULL.
const char *objection_to_file(Input *input, const char *encoding);

#endif
