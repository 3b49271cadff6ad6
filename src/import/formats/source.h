// An input that may hold a count matrix, opened as far as it takes to tell its format; and the two
// functions of each format, which sniff such an input and read it.
#ifndef TTS_IMPORT_FORMATS_SOURCE_H
#define TTS_IMPORT_FORMATS_SOURCE_H

#include "import/grid/grid.h"
#include "import/grid/options.h"
#include "import/hdf5/file.h"
#include "io/lines.h"

// Where a matrix may lie. A format's row in the table has a set of these.
typedef enum {
    IN_FILES = 1,   // on the disk, in several files, of which none is open yet
    IN_ARCHIVE = 2, // `input` is a zip or a tar
    IN_HDF5 = 4,    // `root` is open
    IN_BYTES = 8,   // `input` is anything else
    IN_LINES = 16,  // `lines` is open
} Container;

// What the rows of a delimited file turn out to be: see row_shape.h.
typedef enum { SHAPE_UNKNOWN, SHAPE_TEXT, SHAPE_WIDE, SHAPE_LONG, SHAPE_MOTHUR } RowShape;

typedef struct {
    const char *path;
    char *name;            // of the input, for messages; NULL while none is open
    const char *wanted;    // the format that --from names, or ""
    ImportOptions options; // the user's, and what a workbook settles
    Container container;
    Input *input;
    Lines *lines;
    Node root;

    // Sniffing keeps these, so that no format works them out again.
    Buffer sample;
    RowShape shape;
} Source;

static inline bool is_wanted(const Source *source, const char *format) {
    return strcmp(source->wanted, format) == 0;
}

// A reader takes the lines, or the input, over from the source.
Lines *take_lines(Source *source);
Input *take_input(Source *source);
void source_close(Source *source);

// For sniffing: a reader of a bounded copy of the first lines, which the caller closes. SAMPLE_ROWS
// of them are enough to judge by.
enum { SAMPLE_ROWS = 50 };
Lines *sample_lines(Source *source);

// The two functions of each format, which import/format_table.c lists. Each pair is in the file of
// its name, but mothur's is in table.c.

// Whether the source is of the format. It leaves the source to be read.
typedef bool Sniffer(Source *source);

// Fills the grid with the matrix as the file has it.
typedef void Reader(Source *source, Grid *grid);

Sniffer is_table, is_triplets, is_mothur, is_matrix_market, is_tenx, is_uci, is_ldac, is_biom_json,
    is_h5ad, is_tenx_h5, is_loom, is_biom_hdf5;
Reader read_table, read_triplets, read_mothur, read_matrix_market, read_tenx, read_uci, read_ldac,
    read_biom_json, read_h5ad, read_tenx_h5, read_loom, read_biom_hdf5;

#endif
