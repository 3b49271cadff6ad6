// The two functions of each format, which import/format_table.c lists. Each pair is in the file of
// its name, but mothur's is in table.c.
#ifndef TTS_IMPORT_FORMATS_READERS_H
#define TTS_IMPORT_FORMATS_READERS_H

#include "import/formats/source.h"
#include "import/grid/grid.h"

// Whether the source is of the format. It leaves the source to be read.
typedef bool Sniffer(Source *source);

// Fills the grid with the matrix as the file has it.
typedef void Reader(Source *source, Grid *grid);

Sniffer is_table, is_triplets, is_mothur, is_matrix_market, is_tenx, is_uci, is_ldac, is_biom_json,
    is_h5ad, is_tenx_h5, is_loom, is_biom_hdf5;
Reader read_table, read_triplets, read_mothur, read_matrix_market, read_tenx, read_uci, read_ldac,
    read_biom_json, read_h5ad, read_tenx_h5, read_loom, read_biom_hdf5;

#endif
