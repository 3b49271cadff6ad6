// 10x's folder: a Matrix Market file with genes in rows, and lists of barcodes and features beside
// it, as Cell Ranger names them or as GEO has renamed them. They lie on the disk, or in an archive.
#include <fnmatch.h>
#include <glob.h>

#include "base/buffer.h"
#include "base/error.h"
#include "base/path.h"
#include "import/formats/features.h"
#include "import/formats/source.h"
#include "import/grid/name_list.h"
#include "io/archive.h"
#include "io/input.h"
#include "table/small_table.h"

static const char *const FEATURE_LISTS[] = {"features", "genes", "peaks"};
static const char *const EXTENSIONS[] = {".tsv", ".tsv.gz", ".bed", ".bed.gz",
                                         ".txt", ".txt.gz", ".csv", ".csv.gz"};

static size_t member_named(const Archive *archive, const char *path) {
    for (size_t member = 0; member < archive_count(archive); member++)
        if (strcmp(archive_member_name(archive, member), path) == 0)
            return member;
    return SIZE_MAX;
}

static Input *open_tenx_file(Archive *archive, const char *path) {
    return archive ? archive_open_member(archive, member_named(archive, path)) : input_open(path);
}

// The file named as the matrix is, with `role` in place of "matrix": GSM1_barcodes.tsv.gz for
// GSM1_matrix.mtx.gz, and barcodes_day3.tsv for matrix_day3.mtx.
static char *sibling(const Archive *archive, const char *matrix, const char *role) {
    const char *word = NULL, *end = strstr(base_name(matrix), ".mtx");
    for (const char *at = base_name(matrix); (at = strstr(at, "matrix")) && at < end; at++)
        word = at;
    for (size_t i = 0; word && i < COUNT_OF(EXTENSIONS); i++) {
        const char *rest = word + strlen("matrix");
        Buffer path = {0};
        buffer_format(&path, "%.*s%s%.*s%s", (int)(word - matrix), matrix, role, (int)(end - rest),
                      rest, EXTENSIONS[i]);
        if (archive ? member_named(archive, buffer_text(&path)) != SIZE_MAX
                    : is_readable(buffer_text(&path)))
            return path.bytes;
        buffer_free(&path);
    }
    return NULL;
}

// Each returns NULL if there is no such file.
static char *find_barcodes(const Archive *archive, const char *matrix) {
    return sibling(archive, matrix, "barcodes");
}

static char *find_features(const Archive *archive, const char *matrix) {
    char *found = NULL;
    for (size_t i = 0; !found && i < COUNT_OF(FEATURE_LISTS); i++)
        found = sibling(archive, matrix, FEATURE_LISTS[i]);
    return found;
}

// The first `length` bytes of `folder` are taken as they are, and `pattern` as the shell would.
static glob_t search(const char *folder, size_t length, const char *pattern) {
    Buffer whole = {0};
    for (size_t i = 0; i < length; i++)
        buffer_format(&whole, strchr("*?[\\{", folder[i]) ? "\\%c" : "%c", folder[i]);
    buffer_add_text(&whole, pattern);
    glob_t found = {0};
    glob(buffer_text(&whole), GLOB_BRACE, NULL, &found);
    buffer_free(&whole);
    return found;
}

// Whether all that were found are one file, plain and gzip'd.
static bool is_one_file(const glob_t *found) {
    for (size_t i = 1; i < found->gl_pathc; i++)
        if (strncmp(found->gl_pathv[0], found->gl_pathv[i], strlen(found->gl_pathv[0])) != 0)
            return false;
    return found->gl_pathc > 0;
}

// A list with barcodes under the same prefix belongs to one sample.
static bool has_own_barcodes(const char *features) {
    const char *role = NULL;
    for (size_t i = 0; !role && i < COUNT_OF(FEATURE_LISTS); i++)
        role = strstr(base_name(features), FEATURE_LISTS[i]);
    glob_t found = search(features, (size_t)(role - features), "barcodes.*");
    bool has_them = found.gl_pathc > 0;
    globfree(&found);
    return has_them;
}

static char *packed_features(const Archive *archive) {
    const char *found = NULL;
    size_t count = 0;
    for (size_t member = 0; member < archive_count(archive); member++) {
        const char *name = archive_member_name(archive, member);
        if (fnmatch("*@(features|genes|peaks).@(tsv|bed|txt|csv)?(.gz)", name, FNM_EXTMATCH) == 0 &&
            !count++)
            found = name;
    }
    return count == 1 ? copy_text(found) : NULL;
}

// The only list of features in the folder, which all its samples share.
static char *find_shared_features(const Archive *archive, const char *matrix) {
    if (archive)
        return packed_features(archive);
    glob_t found = search(matrix, (size_t)(base_name(matrix) - matrix),
                          "*{features,genes,peaks}.{tsv,bed,txt,csv}{,.gz}");
    char *features = is_one_file(&found) && !has_own_barcodes(found.gl_pathv[0])
                         ? copy_text(found.gl_pathv[0])
                         : NULL;
    globfree(&found);
    return features;
}

static char *matrix_in(const char *folder) {
    glob_t found = search(folder, strlen(folder), "/*matrix*.mtx{,.gz}");
    if (found.gl_pathc && !is_one_file(&found))
        fail("there are several matrices, such as %s and %s; name one", found.gl_pathv[0],
             found.gl_pathv[found.gl_pathc - 1]);
    char *matrix = found.gl_pathc ? copy_text(found.gl_pathv[0]) : NULL;
    globfree(&found);
    return matrix;
}

// The matrix of the 10x files that `path` is the folder of or the matrix of, or NULL.
static char *find_tenx_matrix(const char *path) {
    if (is_folder(path))
        return matrix_in(path);
    // Under other names than Cell Ranger's, it takes both lists to show that this is 10x.
    char *barcodes = find_barcodes(NULL, path), *features = find_features(NULL, path);
    bool is_tenx = barcodes && (features || strstr(base_name(barcodes), "barcodes.tsv"));
    free(barcodes);
    free(features);
    return is_tenx ? copy_text(path) : NULL;
}

// The same in an archive called `name`. Of several, `part` picks the one that has it in its path.
static char *find_packed_matrix(const Archive *archive, const char *name, const char *part) {
    const char *found = NULL, *any = NULL;
    for (size_t member = 0; member < archive_count(archive); member++) {
        const char *path = archive_member_name(archive, member);
        if (fnmatch("*matrix*.mtx?(.gz)", base_name(path), FNM_EXTMATCH) != 0)
            continue;
        any = path;
        if (part && !strstr(path, part))
            continue;
        if (found && strncmp(found, path, strlen(found)) != 0)
            fail("%s has several matrices, such as %s and %s; --layer picks one by a part of its "
                 "path",
                 name, found, path);
        found = found ? found : path;
    }
    if (any && !found)
        fail("%s has no matrix with '%s' in its path; one is %s", name, part, any);
    return found ? copy_text(found) : NULL;
}

enum { ID_COLUMN, SYMBOL_COLUMN, TYPE_COLUMN };

static void require_fit(const char *matrix, const Grid *grid, const char *list, size_t rows,
                        size_t wanted) {
    if (rows != wanted)
        fail("%s is %zu by %zu, but %s has %zu rows", matrix, grid->rows.count, grid->columns.count,
             list, rows);
}

static SmallTable read_feature_table(Input *input, const char *encoding, size_t expected) {
    SmallTable table = small_table_read(input, encoding, "\t,");
    if (table.width > 1 && !table.is_certain)
        small_table_unsplit(&table);
    while (table.rows > expected && table.width == 1 &&
           !small_table_cell(&table, table.rows - 1, 0).length)
        table.rows--;
    if (table.rows == expected + 1 && small_table_seems_headed(&table))
        small_table_take_header(&table);
    return table;
}

// Rows of id, symbol and, from version 3 on, type.
static Features features_in(const SmallTable *table) {
    Features features = {0};
    Texts *const lists[] = {[ID_COLUMN] = &features.ids,
                            [SYMBOL_COLUMN] = &features.symbols,
                            [TYPE_COLUMN] = &features.types};
    size_t skip = small_table_is_index(table, 0);
    for (size_t row = 0; row < table->rows; row++)
        for (size_t c = 0; c < COUNT_OF(lists); c++) {
            Field cell = small_table_cell(table, row, skip + c);
            texts_add(lists[c], cell.text, cell.length);
        }
    return features;
}

static void name_features(Grid *grid, Archive *archive, const char *matrix, const char *path) {
    Input *input = open_tenx_file(archive, path);
    if (strstr(base_name(path), "peaks.")) {
        grid->rows.names = read_names_from(input, grid->options->encoding, grid->rows.count);
        require_fit(matrix, grid, path, grid->rows.names.count, grid->rows.count);
        return;
    }
    SmallTable table = read_feature_table(input, grid->options->encoding, grid->rows.count);
    require_fit(matrix, grid, path, table.rows, grid->rows.count);
    Features features = features_in(&table);
    keep_features(grid, &grid->rows, &features, table.path);
    small_table_free(&table);
}

// With --from 10x, whatever might be meant is taken, so that the reader can say what it lacks.
bool is_tenx(Source *source) {
    bool is_packed = source->container == IN_ARCHIVE, is_named = is_wanted(source, "10x");
    if (is_packed ? !archive_is_folder(input_archive(source->input)) : *source->wanted && !is_named)
        return false;
    char *matrix = is_packed ? find_packed_matrix(input_archive(source->input),
                                                  input_name(source->input), source->options.layer)
                             : find_tenx_matrix(source->path);
    bool is_found = matrix != NULL;
    free(matrix);
    return is_found || (is_named && (is_packed || is_folder(source->path) ||
                                     has_extension(source->path, ".mtx")));
}

void read_tenx(Source *source, Grid *grid) {
    Archive *archive = source->input ? input_archive(source->input) : NULL;
    char *matrix = archive ? find_packed_matrix(archive, grid->path, grid->options->layer)
                           : find_tenx_matrix(grid->path);
    if (!matrix)
        fail("%s is not a 10x folder: that has matrix.mtx, barcodes.tsv and features.tsv or "
             "genes.tsv, each perhaps gzip'd",
             grid->path);
    char *barcodes = find_barcodes(archive, matrix), *features = find_features(archive, matrix);
    if (!features && !grid->options->vocabulary &&
        (features = find_shared_features(archive, matrix)))
        note("naming the features from %s", features);
    if (!barcodes && !grid->options->document_names)
        fail("%s has no barcodes.tsv beside it; --docs names another list", matrix);
    if (!features && !grid->options->vocabulary)
        fail("%s has no features.tsv or genes.tsv beside it; --vocab names another list", matrix);
    read_matrix_market(&(Source){.lines = lines_open(open_tenx_file(archive, matrix), NULL)}, grid);
    if (barcodes) {
        grid->columns.names = read_names_from(open_tenx_file(archive, barcodes),
                                              grid->options->encoding, grid->columns.count);
        require_fit(matrix, grid, barcodes, grid->columns.names.count, grid->columns.count);
    }
    if (features)
        name_features(grid, archive, matrix, features);
    grid->orientation = DOCUMENTS_IN_COLUMNS;
    grid->format_says = true;
    free(matrix);
    free(barcodes);
    free(features);
}
