// Reads other programs' count matrices.
#ifndef TTS_IMPORT_IMPORT_H
#define TTS_IMPORT_IMPORT_H

#include "import/import_options.h"
#include "stream/count_matrix.h"
#include "stream/output.h"

// What the content shows a file or a folder to be.
int detect_format(const char *path, const ImportOptions *options);

// Fills `matrix`, and appends to `account` what was taken as what. What the file says of its
// documents goes to `facts`, unless that is NULL.
void import_counts(const char *path, const ImportOptions *options, CountMatrix *matrix,
                   Buffer *account, Output *facts);

#endif
