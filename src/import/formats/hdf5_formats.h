// The count matrices that are kept in HDF5. Each reader takes the root of an open file.
#ifndef TTS_IMPORT_FORMATS_HDF5_FORMATS_H
#define TTS_IMPORT_FORMATS_HDF5_FORMATS_H

#include "import/grid/grid.h"
#include "import/hdf5/file.h"

// Which of them the file is. Stops if it is none.
int format_of_hdf5(const Node *root, const char *name);

void read_h5ad(const Node *root, Grid *grid);
void read_tenx_h5(const Node *root, Grid *grid);
void read_loom(const Node *root, Grid *grid);
void read_biom_hdf5(const Node *root, Grid *grid);

// The groups that hold a 10x matrix: "matrix", or in version 2 one for each genome.
Texts tenx_groups(const Node *root);

// Names the axis by the texts, and frees them.
void name_axis(Axis *axis, Texts names, const Grid *grid);

// Appends the texts, separated by commas, for a message.
void list_texts(const Texts *texts, Buffer *list);

#endif
