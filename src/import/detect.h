// An input, opened as far as it takes to tell its format.
#ifndef TTS_IMPORT_DETECT_H
#define TTS_IMPORT_DETECT_H

#include "import/grid/options.h"
#include "import/hdf5/file.h"
#include "io/lines.h"

// At most one of `lines`, `input` and `root` is open. A reader that takes one over leaves NULL.
typedef struct {
    int format;            // as --detect names it
    int content;           // the same, but for a workbook its sheet's format, and for a .qza BIOM
    ImportOptions options; // the user's, and what the format settles
    Lines *lines;
    Input *input; // an archive, or BIOM in JSON
    Node root;
    bool is_hdf5;
} Source;

Source source_open(const char *path, const ImportOptions *options);
void source_close(Source *source);

#endif
