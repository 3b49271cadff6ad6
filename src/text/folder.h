#ifndef TTS_TEXT_FOLDER_H
#define TTS_TEXT_FOLDER_H

#include "base/buffer.h"

// Appends the terminated path of every file in the folder and below it, in the byte order of
// their names. Those whose names begin with a dot are left out.
void list_files(const char *folder, Buffer *paths);

#endif
