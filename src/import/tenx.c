#include "base/error.h"
#include "base/path.h"
#include "import/name_list.h"
#include "stream/field.h"

#include <glob.h>

static const char GENES[] = "Gene Expression";

// The file that shares the matrix's folder and its prefix, as in GEO's GSM1_barcodes.tsv.gz.
static char *sibling(const char *matrix, const char *name) {
    const char *stem = strstr(base_name(matrix), "matrix.mtx");
    for (int zipped = 0; stem && zipped < 2; zipped++) {
        Buffer path = {0};
        buffer_format(&path, "%.*s%s%s", (int)(stem - matrix), matrix, name, zipped ? ".gz" : "");
        if (is_readable(buffer_text(&path)))
            return path.bytes;
        buffer_free(&path);
    }
    return NULL;
}

static char *matrix_in(const char *folder) {
    Buffer pattern = {0};
    for (; *folder; folder++)
        buffer_format(&pattern, strchr("*?[\\", *folder) ? "\\%c" : "%c", *folder);
    buffer_add_text(&pattern, "/*matrix.mtx*");
    glob_t found = {0};
    glob(buffer_text(&pattern), 0, NULL, &found);
    char *matrix = found.gl_pathc ? copy_text(found.gl_pathv[0]) : NULL;
    if (matrix && strncmp(matrix, found.gl_pathv[found.gl_pathc - 1], strlen(matrix)) != 0)
        fail("there are several matrices, such as %s and %s; name one", matrix,
             found.gl_pathv[found.gl_pathc - 1]);
    globfree(&found);
    buffer_free(&pattern);
    return matrix;
}

char *find_tenx_matrix(const char *path) {
    if (is_folder(path))
        return matrix_in(path);
    char *barcodes = sibling(path, "barcodes.tsv"), *matrix = barcodes ? copy_text(path) : NULL;
    free(barcodes);
    return matrix;
}

// Rows of id, symbol and, from version 3 on, type. Returns which are of the type wanted.
static bool *read_features(const char *path, const ImportOptions *options, Names *names) {
    const char *wanted = options->feature_type ? options->feature_type : GENES;
    Lines *lines = lines_open(input_open(path), options->encoding);
    DistinctNames distinct = {.names = names};
    Names others = {0};
    bool *kept = allocate(1, sizeof *kept);
    size_t capacity = 1, left_out = 0, length;
    for (char *rest; (rest = lines_next(lines, &length));) {
        if (!length)
            continue;
        char *id = strsep(&rest, "\t"), *symbol = strsep(&rest, "\t"), *type = strsep(&rest, "\t");
        char *name = symbol && *symbol && !options->feature_ids ? symbol : id;
        uint32_t number = add_distinct(&distinct, (Field){name, strlen(name)});
        RESERVE(kept, capacity, number + 1);
        kept[number] =
            !type || strcmp(wanted, "all") == 0 || field_is((Field){type, strlen(type)}, wanted);
        left_out += !kept[number];
        if (!kept[number])
            names_add(&others, type, strlen(type));
    }
    if (left_out && left_out == names->count)
        fail("%s has no feature of type '%s'; try --feature-type '%.60s', or all", path, wanted,
             names_text(&others, 0));
    if (left_out)
        note("left out %zu of %zu features, such as those of type '%.60s'; --feature-type all "
             "keeps them",
             left_out, names->count, names_text(&others, 0));
    distinct_names_finish(&distinct, path);
    names_free(&others);
    lines_close(lines);
    return kept;
}

void read_tenx(Grid *grid) {
    char *matrix = find_tenx_matrix(grid->path);
    if (!matrix)
        fail("%s is not a 10x folder: that has matrix.mtx, barcodes.tsv and features.tsv or "
             "genes.tsv, each perhaps gzip'd",
             grid->path);
    char *barcodes = sibling(matrix, "barcodes.tsv"), *features = sibling(matrix, "features.tsv");
    if (!features)
        features = sibling(matrix, "genes.tsv");
    if (!barcodes || !features)
        fail("%s has no %s beside it", matrix,
             barcodes ? "features.tsv or genes.tsv" : "barcodes.tsv");
    bool *kept = read_features(features, grid->options, &grid->rows.names);
    grid->columns.names = read_name_list(barcodes, grid->options->encoding);
    read_matrix_market(lines_open(input_open(matrix), NULL), grid);
    if (grid->rows.count != grid->rows.names.count ||
        grid->columns.count != grid->columns.names.count)
        fail("%s is %zu by %zu, but %s has %zu rows and %s has %zu", matrix, grid->rows.count,
             grid->columns.count, features, grid->rows.names.count, barcodes,
             grid->columns.names.count);
    if (kept && memchr(kept, false, grid->rows.count))
        grid_keep(grid, kept, NULL);
    grid->orientation = DOCUMENTS_IN_COLUMNS;
    grid->format_says = true;
    void *const owned[] = {kept, matrix, barcodes, features};
    for (size_t i = 0; i < COUNT_OF(owned); i++)
        free(owned[i]);
}
