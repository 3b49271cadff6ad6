// The parts of an Office file, which is a zip. A part finds the others through a file of its
// relationships, so they may lie anywhere (ECMA-376, part 2).
#ifndef TTS_TABLE_XLSX_PACKAGE_H
#define TTS_TABLE_XLSX_PACKAGE_H

#include "io/archive.h"

// Parts go by their numbers in the archive, and SIZE_MAX is none.

// The part that lists a workbook's sheets, or none if the file is no workbook.
size_t find_workbook_part(Archive *archive);

// The part that holds the relationships of this one.
size_t find_relationships(const Archive *archive, size_t part);

// The part that a relationship of the part named `source` leads to.
size_t find_target(const Archive *archive, const char *source, const char *target);

#endif
