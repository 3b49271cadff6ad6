// Reads other programs' count matrices.
#ifndef TTS_IMPORT_IMPORT_H
#define TTS_IMPORT_IMPORT_H

#include "base/options.h"
#include "stream/count_matrix.h"
#include "stream/lines.h"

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
    FROM_COUNTS,
    FROM_TEXT
};
#define FORMAT_CHOICES "table|triplets|mtx|10x|uci|ldac|mothur"

enum { AS_FORMAT_HAS_IT = -1, DOCUMENTS_IN_ROWS, DOCUMENTS_IN_COLUMNS };

typedef struct {
    int format, orientation, decimal; // the last: -1, or 0 for a point and 1 for a comma
    const char *vocabulary, *document_names;
    size_t depth; // 0, or what to scale each document's total to
    const char *encoding, *delimiter, *quote, *id_column, *label, *feature_type;
    const char *stop; // "none", "english", a file of words, or NULL
    bool header, no_header, feature_ids, round;
    TextList ignored, taken;
} ImportOptions;

const char *format_name(int format);

// What the content shows a file or a folder to be.
int detect_format(const char *path, const ImportOptions *options);

// Fills `matrix`, and appends to `account` what was taken as what.
void import_counts(const char *path, const ImportOptions *options, CountMatrix *matrix,
                   Buffer *account);

#endif
