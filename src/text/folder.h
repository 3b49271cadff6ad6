#ifndef TTS_TEXT_FOLDER_H
#define TTS_TEXT_FOLDER_H

#include "stream/lines.h"

// Appends the terminated path of every file in the folder and below it, in the byte order of
// their names. Those whose names begin with a dot are left out, and so are run folders.
void list_files(const char *folder, Buffer *paths);

// The listed files, opened in turn. {0} has none.
typedef struct {
    Buffer paths;
    size_t next, skipped;
} FolderTexts;

// Opens the next file that is a text, and warns of those that are not. NULL after the last.
Lines *next_folder_text(FolderTexts *texts, const char *encoding);
void folder_texts_finish(FolderTexts *texts);

#endif
