// The options of tts-import: what the user says about a count matrix.
#ifndef TTS_IMPORT_GRID_OPTIONS_H
#define TTS_IMPORT_GRID_OPTIONS_H

#include "base/options.h"

enum { ANY_FORMAT = -1 };
enum { AS_FORMAT_HAS_IT = -1, DOCUMENTS_IN_ROWS, DOCUMENTS_IN_COLUMNS };

typedef struct {
    int format; // its place among the choices of --from, or ANY_FORMAT
    int orientation;
    int decimal; // -1, or 0 for a point and 1 for a comma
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
    const Invocation *call;  // which tells what the user gave from what --like did; or NULL
} ImportOptions;

#endif
