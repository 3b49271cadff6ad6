// Reads other programs' count matrices.
#ifndef TTS_IMPORT_IMPORT_H
#define TTS_IMPORT_IMPORT_H

#include "import/grid/grid.h"
#include "import/grid/options.h"
#include "io/output.h"
#include "model/count_matrix.h"

// What the content shows a file or a folder to be.
int detect_format(const char *path, const ImportOptions *options);

// Fills `matrix`, and appends to `account` what was taken as what. What the file says of its
// documents goes to `facts`, unless that is NULL.
void import_counts(const char *path, const ImportOptions *options, CountMatrix *matrix,
                   Buffer *account, Output *annotations);

#endif
