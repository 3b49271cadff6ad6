#include "import/import.h"

#include "base/error.h"
#include "base/path.h"
#include "import/detect.h"
#include "import/finish.h"
#include "import/json.h"
#include "import/tenx_files.h"
#include "stream/kind.h"

enum { NAMES_SHOWN = 3 };

const char *format_name(int format) {
    static const char *const names[] = {"table", "triplets", "mtx",  "10x",    "uci",
                                        "ldac",  "mothur",   "h5ad", "10x-h5", "loom",
                                        "biom",  "qza",      "xlsx", "counts", "text"};
    return names[format];
}

// Opens the lines of anything but a folder or counts of our own.
static int open_and_detect(const char *path, const ImportOptions *options, Lines **lines) {
    char *matrix = options->format == FROM_UNKNOWN ? find_tenx_matrix(path) : NULL;
    bool is_tenx = matrix || options->format == FROM_10X;
    free(matrix);
    *lines = NULL;
    if (is_tenx || is_folder(path))
        return is_tenx ? FROM_10X : FROM_TEXT;
    Input *input = input_open(path);
    input_require_content(input);
    Kind kind = declared_kind(input);
    if (kind != KIND_UNKNOWN) {
        if (kind != KIND_COUNTS)
            fail_wrong_kind(input_name(input), kind, KIND_COUNTS);
        input_close(input);
        return FROM_COUNTS;
    }
    *lines = lines_open(input, options->encoding);
    refuse_json(*lines);
    return options->format == FROM_UNKNOWN ? format_of_lines(*lines, options) : options->format;
}

int detect_format(const char *path, const ImportOptions *options) {
    Lines *lines;
    int format = open_and_detect(path, options, &lines);
    if (lines)
        lines_close(lines);
    return format;
}

static void describe_side(Buffer *account, size_t count, const char *what, const Names *names) {
    buffer_format(account, "%zu %s (", count, what);
    for (size_t i = 0; i < smaller(names->count, NAMES_SHOWN); i++)
        buffer_format(account, "%s%.24s", i ? ", " : "", names_text(names, i));
    buffer_add_text(account, !names->count ? "numbered)" : count > NAMES_SHOWN ? ", ...)" : ")");
}

static void describe(const Grid *grid, int format, const CountMatrix *matrix, Buffer *account) {
    bool in_rows = grid->orientation == DOCUMENTS_IN_ROWS,
         lies = format == FROM_TABLE || format == FROM_MTX;
    buffer_format(account, "%s: ", format_name(format));
    describe_side(account, matrix->document_count,
                  !lies     ? "documents"
                  : in_rows ? "documents in rows"
                            : "documents in columns",
                  &matrix->documents);
    buffer_add_text(account, ", ");
    describe_side(account, matrix->words.count, "words", &matrix->words);
    buffer_format(account, ", %llu tokens", (unsigned long long)matrix->tokens);
    if (!grid->format_says && grid->options->orientation == AS_FORMAT_HAS_IT)
        buffer_format(account, "; if it lies the other way, give --docs-in %s",
                      in_rows ? "columns" : "rows");
}

void import_counts(const char *path, const ImportOptions *options, CountMatrix *matrix,
                   Buffer *account) {
    Lines *lines;
    int format = open_and_detect(path, options, &lines);
    Grid grid = {strcmp(path, "-") == 0 ? "standard input" : path, options, .first_index = 1};
    if (format == FROM_COUNTS)
        fail("%s is counts already; every tool reads it as it is", grid.path);
    if (format == FROM_TEXT && !lines)
        fail("%s has no matrix.mtx, so it is not a 10x folder; tts-count reads a folder of texts",
             path);
    if (format == FROM_TEXT)
        fail("%s does not look like a count matrix; name its format with --from, or if it is text, "
             "use tts-count; in a long table with columns to spare, call the three doc, word and "
             "count",
             grid.path);
    if (format == FROM_TABLE || format == FROM_MOTHUR)
        read_table(lines, &grid, format == FROM_MOTHUR);
    else if (format == FROM_10X)
        read_tenx(&grid);
    else if (format == FROM_TRIPLETS)
        read_triplets(lines, &grid);
    else if (format == FROM_MTX)
        read_matrix_market(lines, &grid);
    else
        (format == FROM_UCI ? read_uci : read_ldac)(lines, &grid);
    grid_finish(&grid, matrix);
    describe(&grid, format, matrix, account);
}
