// The table of the formats of count matrices, and the one way to tell which of them an input is. To
// add a format, write its two functions in a file of formats/, name them in formats/source.h, and
// add a row to the table.
#ifndef TTS_IMPORT_FORMAT_TABLE_H
#define TTS_IMPORT_FORMAT_TABLE_H

#include "import/formats/source.h"

enum {
    HAS_NO_MARK = 1,     // only its shape tells it, so the other formats are sniffed first
    LIES_EITHER_WAY = 2, // its documents may be the rows or the columns
    HAS_LAYERS = 4, // in HDF5 or an archive it may have several matrices, for --layer to pick from
    IS_DELIMITED = 8,   // it is rows of fields, spelled as --delimiter and its like say
    HAS_ID_COLUMN = 16, // --id-column picks its names
    HAS_LABELS = 32,    // --label picks its rows
    HAS_FEATURE_IDS = 64,
    HAS_FEATURE_TYPES = 128,
};

typedef struct {
    const char *name; // as --from and --detect spell it
    Sniffer *sniff;
    Reader *read;
    unsigned containers, traits;
    // A format that only wraps another has this in place of `read`. It takes the source's input
    // over, and returns what is inside.
    Input *(*unwrap)(Source *source);
} Format;

// What an input may turn out to be instead. Neither has a reader.
extern const Format OUR_COUNTS, NO_MATRIX;

// The names for --from, with bars between.
const char *format_choices(void);

typedef struct {
    const Format *outer; // that the user would call it
    const Format *inner; // the same, or for a wrapper the format of what it holds
} FoundFormat;

// Opens a file or a folder as `source`, which the caller closes. Stops with an error if --from
// names a format that it is not.
FoundFormat open_matrix(const char *path, const ImportOptions *options, Source *source);

#endif
