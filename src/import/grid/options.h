// What the user says about a count matrix.
#ifndef TTS_IMPORT_GRID_OPTIONS_H
#define TTS_IMPORT_GRID_OPTIONS_H

#include "base/names.h"
#include "base/options.h"

// The last two are what a file may turn out to be instead.
enum {
    FROM_UNKNOWN = -1,
    FROM_TABLE,
    FROM_TRIPLETS,
    FROM_MTX,
    FROM_10X,
    FROM_UCI,
    FROM_LDAC,
    FROM_MOTHUR,
    FROM_H5AD,
    FROM_10X_H5,
    FROM_LOOM,
    FROM_BIOM,
    FROM_QZA,
    FROM_XLSX,
    FROM_COUNTS,
    FROM_TEXT
};
#define FORMAT_CHOICES "table|triplets|mtx|10x|uci|ldac|mothur|h5ad|10x-h5|loom|biom|qza|xlsx"

const char *format_name(int format);

enum { AS_FORMAT_HAS_IT = -1, DOCUMENTS_IN_ROWS, DOCUMENTS_IN_COLUMNS };

typedef struct {
    int format, orientation, decimal; // the last: -1, or 0 for a point and 1 for a comma
    const char *vocabulary, *document_names;
    size_t depth; // 0, or what to scale each document's total to
    const char *encoding, *delimiter, *quote, *id_column, *label, *feature_type;
    const char *stop; // "none", "english", a file of words, or NULL
    bool header, no_header, feature_ids, round;
    TextList ignored, taken;
    const char *layer, *sheet, *taxonomy, *rank;
    bool wants_annotations;  // of the documents
    const Names *only_words; // that --like allows, or NULL
    bool has_borrowed_names; // --ignore and --take come from --like, so may name nothing here
    uint64_t memory;         // 0 for the default
} ImportOptions;

#endif
