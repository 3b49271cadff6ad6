// A zip or a tar, compressed or not, as a list of files. An archive of one file is read as that
// file. Any other is opened as an input that only stands for it: input_archive gives its members,
// and reading it as text is refused.
#ifndef TTS_IO_ARCHIVE_H
#define TTS_IO_ARCHIVE_H

#include "io/bytes.h"

typedef struct Archive Archive;

// Takes the input over, and takes off its compression and any archives that hold only it.
Input *unpacked(Input *input);

// NULL if the input is no archive. The archive lives until the input is closed.
Archive *input_archive(const Input *input);

// The members are the files, less hidden ones and __MACOSX, numbered from 0 in the order in which a
// folder of them would be read. A name is a path within the archive.
size_t archive_count(const Archive *archive);
const char *archive_member_name(const Archive *archive, size_t member);

// The first member whose name matches a pattern of the shell, in any case of letters, or SIZE_MAX.
// A star matches slashes too.
size_t archive_find(const Archive *archive, const char *pattern);

// The member, unpacked as input_open would. It is called ARCHIVE/NAME in messages. Several may be
// open at once, and they may outlive the archive.
Input *archive_open_member(Archive *archive, size_t member);
Input *archive_open_raw_member(Archive *archive, size_t member); // as it lies

// A workbook, a Word document and so on are zips too, but are no folders of files.
bool archive_is_workbook(const Archive *archive);
bool archive_is_folder(const Archive *archive);

// An Office file whose parts have none of the usual names, so that only they can tell what it is.
bool archive_is_unknown_package(const Archive *archive);

// What the input is if it is no text, as in "a PNG image" or "a zip archive of 3 files", with the
// way to convert it; otherwise NULL. The result is valid until the next call.
const char *describe_non_text(Input *input);
void require_text(Input *input);

#endif
