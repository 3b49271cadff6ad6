// A table of annotations in an h5ad file, such as obs, in any of the layouts that anndata has had.
#ifndef TTS_IMPORT_DATA_FRAME_H
#define TTS_IMPORT_DATA_FRAME_H

#include "import/hdf5/file.h"

typedef struct {
    const Node *root;
    const char *path; // borrowed
    Node node;        // a group with a member for each column, or up to 0.6 a list of records
    size_t rows;
    char *index; // the column of names
    Texts heads; // of the others
} DataFrame;

// Each column must have `rows` values.
DataFrame data_frame_open(const Node *root, const char *path, size_t rows);
void data_frame_close(DataFrame *frame);

// A column as text, with categories spelled out and missing values empty. None if it is of a kind
// that has no text.
Texts data_frame_column(const DataFrame *frame, const char *head);

// The first column with one of `heads`, which bars separate; none if there is none.
Texts data_frame_find(const DataFrame *frame, const char *heads);

#endif
