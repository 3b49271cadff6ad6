#include "import/source.h"

#include "base/error.h"
#include "base/path.h"
#include "import/biom1.h"
#include "import/detect.h"
#include "import/hdf5_formats.h"
#include "import/json.h"
#include "import/qza.h"
#include "import/tenx_files.h"
#include "stream/kind.h"
#include "stream/xlsx.h"

static bool is_read_as_lines(int format) {
    return format < FROM_H5AD && format != FROM_10X;
}

// HDF5's signature may follow a block of the user's own, whose size is a power of two.
static bool is_hdf5(Input *input) {
    static const char SIGNATURE[] = "\x89HDF\r\n\x1a\n";
    size_t size, length = strlen(SIGNATURE);
    const char *head = input_peek(input, 2048 + length, &size);
    for (size_t at = 0; at + length <= size; at = at ? 2 * at : 512)
        if (memcmp(head + at, SIGNATURE, length) == 0)
            return true;
    return false;
}

static void open_lines(Source *source, Input *input, int asked) {
    source->lines = lines_open(input, source->options.encoding);
    refuse_json(source->lines);
    source->content =
        asked == FROM_UNKNOWN ? format_of_lines(source->lines, &source->options) : asked;
}

// A sheet comes as CSV of one known kind, so nothing about its spelling is left to guess.
static void open_workbook(Source *source, Input *input) {
    ImportOptions *options = &source->options;
    int asked = options->format;
    options->encoding = NULL;
    options->delimiter = ",";
    options->quote = "\"";
    options->decimal = options->decimal < 0 ? 0 : options->decimal;
    open_lines(source, xlsx_sheet(input, options->sheet),
               is_read_as_lines(asked) ? asked : FROM_UNKNOWN);
    if (source->content == FROM_TEXT && asked == FROM_XLSX)
        source->content = FROM_TABLE;
    source->format = source->content == FROM_TEXT ? FROM_TEXT : FROM_XLSX;
}

static int format_of_archive(Input *input, const ImportOptions *options) {
    char *matrix = find_packed_matrix(input_archive(input), input_name(input), options->layer);
    int format = matrix || options->format == FROM_10X ? FROM_10X : FROM_TEXT;
    free(matrix);
    return format;
}

static void open_content(Source *source, Input *input, const char *name) {
    int asked = source->options.format;
    Kind kind = declared_kind(input);
    if (kind != KIND_UNKNOWN && kind != KIND_COUNTS)
        fail_wrong_kind(name, kind, KIND_COUNTS);
    if (is_hdf5(input)) {
        source->root = hdf5_open(input);
        source->is_hdf5 = true;
        source->content = format_of_hdf5(&source->root, name);
    } else if (kind == KIND_COUNTS) {
        source->input = input;
        source->content = FROM_COUNTS;
    } else if (input_archive(input) && archive_is_folder(input_archive(input))) {
        source->input = input;
        source->content = format_of_archive(input, &source->options);
    } else if (is_biom_json(input) || (asked == FROM_BIOM && input_starts_with(input, "{"))) {
        source->input = input;
        source->content = FROM_BIOM;
    } else { // "biom" is also what people call its TSV
        open_lines(source, input,
                   asked == FROM_BIOM        ? FROM_TABLE
                   : is_read_as_lines(asked) ? asked
                                             : FROM_UNKNOWN);
    }
}

static bool is_as_asked(const Source *source) {
    int asked = source->options.format;
    return asked == FROM_UNKNOWN || asked == source->format || asked == source->content ||
           source->format == FROM_COUNTS || (asked == FROM_10X && source->format == FROM_10X_H5) ||
           (asked == FROM_BIOM && source->format == FROM_TABLE);
}

// Whether it is a 10x folder, or a matrix with 10x lists beside it.
static bool lies_as_tenx(const char *path, int asked) {
    char *matrix = asked == FROM_UNKNOWN || asked == FROM_10X ? find_tenx_matrix(path) : NULL;
    bool does = matrix || (asked == FROM_10X && (is_folder(path) || has_extension(path, ".mtx")));
    free(matrix);
    return does;
}

Source source_open(const char *path, const ImportOptions *options) {
    Source source = {.options = *options};
    bool is_tenx = lies_as_tenx(path, options->format);
    if (is_tenx || is_folder(path)) {
        source.format = source.content = is_tenx ? FROM_10X : FROM_TEXT;
        return source;
    }
    Input *input = input_open(path);
    input_require_content(input);
    char *name = copy_text(input_name(input));
    if (is_workbook(input)) {
        open_workbook(&source, input);
    } else {
        bool is_artifact = is_qza(input);
        open_content(&source, is_artifact ? open_qza_table(input) : input, name);
        source.format = is_artifact ? FROM_QZA : source.content;
    }
    if (options->format == FROM_10X && source.lines)
        source.format = source.content = FROM_10X; // its reader says what a 10x folder has
    if (!is_as_asked(&source))
        fail("%s is not %s, as --from says; its content shows %s", name,
             format_name(options->format), format_name(source.format));
    free(name);
    return source;
}

void source_close(Source *source) {
    if (source->lines)
        lines_close(source->lines);
    if (source->input)
        input_close(source->input);
    if (source->is_hdf5)
        hdf5_close(&source->root);
}
