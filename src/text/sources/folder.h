// Documents that are a file each: the files of a folder, or the members of an archive.
#ifndef TTS_TEXT_SOURCES_FOLDER_H
#define TTS_TEXT_SOURCES_FOLDER_H

#include "io/lines.h"

// Appends the terminated path of every file in the folder and below it, in the byte order of
// their names. Those whose names begin with a dot are left out, and so are run folders. Each is
// claimed as an input.
void list_files(const char *folder, Buffer *paths);

// The listed files, or the members of an archive, opened in turn. {0} has none.
typedef struct {
    Buffer paths;
    Input *archive; // is taken over
    size_t next, next_member, skipped;
    const char *name; // of the file opened last: its path, or its path within the archive
} FolderTexts;

// Opens the next file that is a text, and warns of those that are not. NULL after the last.
Lines *next_folder_text(FolderTexts *texts, const char *encoding);
void folder_texts_finish(FolderTexts *texts);

#endif
