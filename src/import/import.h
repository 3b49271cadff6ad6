// Reads other programs' count matrices. It tells the format, has its reader fill a grid, checks
// that, and turns it into documents and words.
#ifndef TTS_IMPORT_IMPORT_H
#define TTS_IMPORT_IMPORT_H

#include "import/grid/options.h"
#include "io/output.h"
#include "model/count_matrix.h"

// The name of the format that a file or a folder has, or "counts", or "text".
const char *detect_format(const char *path, const ImportOptions *options);

// Fills `matrix`, and appends to `account` what was taken as what. What the file says of its
// documents goes to `annotations`, unless that is NULL.
void import_counts(const char *path, const ImportOptions *options, CountMatrix *matrix,
                   Buffer *account, Output *meta_out);

#endif
