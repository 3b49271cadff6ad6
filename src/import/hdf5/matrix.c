#include "import/hdf5/matrix.h"

#include <strings.h>

#include "base/error.h"
#include "base/number.h"
#include "import/hdf5/anndata.h"
#include "import/hdf5/dataset.h"
#include "import/hdf5/numbers.h"

enum { PIECE = 2048, GLIMPSED_VALUES = 100000 };

// Each row and each column has a name, which takes some part of a byte however it is packed.
static void set_sizes(StoredMatrix *matrix, const Node *node, uint64_t rows, uint64_t columns) {
    if (larger(rows, columns) > smaller(MOST_NAMES, 8 * hdf5_file_size()))
        node_fail(node, "claims a shape of %zu by %zu, which the file cannot hold", (size_t)rows,
                  (size_t)columns);
    matrix->rows = rows;
    matrix->columns = columns;
}

void take_shape(StoredMatrix *matrix, const Node *node, Texts shape) {
    uint64_t sizes[2];
    for (size_t axis = 0; axis < 2; axis++)
        if (shape.count != 2 ||
            !parse_count(texts_at(&shape, axis).text, texts_at(&shape, axis).length, &sizes[axis]))
            node_fail(node, "has no shape of two whole numbers");
    set_sizes(matrix, node, sizes[0], sizes[1]);
    texts_free(&shape);
}

// A dense dataset, or a sparse group with attributes as anndata writes them.
static StoredMatrix find_stored_matrix(const Node *root, const char *path) {
    StoredMatrix matrix = {root, path, .storage = STORED_DENSE};
    Node node = node_open(root, path);
    require_known_encoding(&node);
    if (node.is_group) {
        bool is_old = attribute_is(&node, "h5sparse_format", "csr|csc");
        if (!is_old && !attribute_is(&node, "encoding-type", "csr_matrix|csc_matrix"))
            node_fail(&node, "is a group, but does not say that it is a CSR or a CSC matrix");
        matrix.storage =
            attribute_is(&node, is_old ? "h5sparse_format" : "encoding-type", "csr|csr_matrix")
                ? STORED_BY_ROWS
                : STORED_BY_COLUMNS;
        take_shape(&matrix, &node, attribute_texts(&node, is_old ? "h5sparse_shape" : "shape"));
    } else {
        Numbers numbers = numbers_open(root, path, 2);
        set_sizes(&matrix, &node, numbers.dataset.sizes[0], numbers.dataset.sizes[1]);
        numbers_close(&numbers);
    }
    node_close(&node);
    return matrix;
}

// Some cells of one row or one column, zeros among them.
typedef struct {
    bool is_row;
    uint32_t line;
    size_t count;
    uint32_t across[PIECE];
    double values[PIECE];
} Piece;

// Returns whether it wants more. It may change the piece's cells.
typedef bool PieceTaker(Piece *piece, void *context);

static void walk_dense(const StoredMatrix *matrix, PieceTaker *take, void *context) {
    Numbers numbers = numbers_open(matrix->root, matrix->path, 2);
    Piece piece = {.is_row = true};
    bool goes_on = true;
    while (goes_on && numbers_next_tile(&numbers))
        for (size_t row = 0; goes_on && row < numbers.sizes[0]; row++)
            for (size_t first = 0; goes_on && first < numbers.sizes[1]; first += PIECE) {
                piece.line = (uint32_t)(numbers.corner[0] + row);
                piece.count = smaller(PIECE, numbers.sizes[1] - first);
                numbers_from_tile(&numbers, row, first, piece.count, piece.values);
                for (uint32_t i = 0, start = (uint32_t)(numbers.corner[1] + first); i < piece.count;
                     i++)
                    piece.across[i] = start + i;
                goes_on = take(&piece, context);
            }
    numbers_close(&numbers);
}

// "indptr" has where each line's cells start in "indices" and "data", and then where they end.
static size_t next_start(Numbers *starts, size_t least, size_t most) {
    double start;
    numbers_take(starts, 1, &start);
    if (!(start >= (double)least && start <= (double)most) || !is_whole(start))
        node_fail(&starts->dataset.node,
                  "is damaged: it has %.15g, where it must rise from 0 to the number of values",
                  start);
    return (size_t)start;
}

static void walk_sparse(const StoredMatrix *matrix, PieceTaker *take, void *context) {
    Node group = node_open(matrix->root, matrix->path);
    Numbers starts = numbers_open(&group, "indptr", 1),
            indices = numbers_open(&group, "indices", 1), data = numbers_open(&group, "data", 1);
    Piece piece = {.is_row = matrix->storage == STORED_BY_ROWS};
    size_t lines = piece.is_row ? matrix->rows : matrix->columns, total = data.dataset.count;
    uint32_t limit = (uint32_t)(piece.is_row ? matrix->columns : matrix->rows);
    if (starts.dataset.count != lines + 1)
        node_fail(&group, "claims a shape of %zu by %zu, but its indptr has %zu values, not %zu",
                  matrix->rows, matrix->columns, starts.dataset.count, lines + 1);
    require_count(&indices.dataset, total, "values");
    size_t at = next_start(&starts, 0, 0);
    bool goes_on = true;
    for (; goes_on && piece.line < lines; piece.line++)
        for (size_t end = next_start(&starts, at, total); goes_on && at < end;) {
            at += piece.count = smaller(PIECE, end - at);
            numbers_take_indices(&indices, piece.count, limit, piece.across);
            numbers_take(&data, piece.count, piece.values);
            goes_on = take(&piece, context);
        }
    if (goes_on && at < total)
        node_fail(&group, "is damaged: its indptr accounts for %zu of its %zu values", at, total);
    numbers_close(&starts);
    numbers_close(&indices);
    numbers_close(&data);
    node_close(&group);
}

static void walk_matrix(const StoredMatrix *matrix, PieceTaker *take, void *context) {
    (matrix->storage == STORED_DENSE ? walk_dense : walk_sparse)(matrix, take, context);
}

// The first values that are not zero.
typedef struct {
    size_t count;
    double most, example; // the second is no count, if there is one such
    bool are_counts, has_negatives;
} FirstValues;

static bool note_first_values(Piece *piece, void *context) {
    FirstValues *first_values = context;
    for (size_t i = 0; i < piece->count; i++) {
        double value = piece->values[i];
        if (value == 0)
            continue;
        first_values->count++;
        first_values->has_negatives |= value < 0;
        first_values->most = fmax(first_values->most, value);
        if (first_values->are_counts &&
            !(value > 0 && value <= (double)MOST_COUNT && is_whole(value))) {
            first_values->are_counts = false;
            first_values->example = value;
        }
    }
    return first_values->count < GLIMPSED_VALUES;
}

static FirstValues first_values_of(const StoredMatrix *matrix) {
    FirstValues first_values = {.are_counts = true};
    walk_matrix(matrix, note_first_values, &first_values);
    return first_values;
}

static bool add_piece(Piece *piece, void *grid) {
    grid_add_line(grid, piece->is_row, piece->line, piece->across, piece->values, piece->count);
    return true;
}

void read_stored_matrix(const StoredMatrix *matrix, Grid *grid) {
    grid->rows.count = matrix->rows;
    grid->columns.count = matrix->columns;
    grid->format_says = true;
    walk_matrix(matrix, add_piece, grid);
}

static const char LAYERS[] = "layers/";

// Counts of a few million have logarithms below this in any usual base.
enum { GREATEST_LOGARITHM = 25 };

static Texts list_layers(const Node *root, const char *usual) {
    const char *const outer[] = {usual, "raw/X", "raw.X"};
    Texts paths = {0}, layers = node_children(root, "layers");
    for (size_t i = 0; i < COUNT_OF(outer); i++)
        if (node_has(root, outer[i]))
            texts_add(&paths, outer[i], strlen(outer[i]));
    Buffer path = {0};
    for (size_t i = 0; i < layers.count; i++) {
        path.size = 0;
        buffer_format(&path, "%s%s", LAYERS, texts_at(&layers, i).text);
        texts_add(&paths, path.bytes, path.size);
    }
    buffer_free(&path);
    texts_free(&layers);
    return paths;
}

static bool is_layer(const char *path) {
    return strncmp(path, LAYERS, strlen(LAYERS)) == 0;
}

// What --layer calls it.
static const char *short_name(const char *path) {
    return is_layer(path) ? path + strlen(LAYERS) : strncmp(path, "raw", 3) == 0 ? "raw" : path;
}

static FirstValues first_values_at(const Node *root, const char *path) {
    StoredMatrix matrix = find_stored_matrix(root, path);
    return first_values_of(&matrix);
}

// scanpy leaves a note when it takes logarithms, which it does in the main matrix.
static bool says_logarithms(const Node *root, const char *path, FirstValues first_values) {
    return !first_values.are_counts && first_values.most < GREATEST_LOGARITHM && !is_layer(path) &&
           node_has(root, "uns/log1p");
}

static _Noreturn void fail_with_choices(const Node *root, const Texts *paths, const Grid *grid,
                                        const char *cause) {
    Buffer list = {0};
    bool has_counts = false;
    for (size_t i = 0; i < paths->count; i++) {
        const char *path = texts_at(paths, i).text;
        FirstValues first_values = first_values_at(root, path);
        has_counts |= first_values.count && first_values.are_counts;
        buffer_format(&list, "%s%.60s (%s)", i ? ", " : "", short_name(path),
                      !first_values.count                         ? "zeros"
                      : first_values.are_counts                   ? "whole numbers"
                      : first_values.has_negatives                ? "scaled"
                      : says_logarithms(root, path, first_values) ? "logarithms"
                                                                  : "fractions");
    }
    fail("%s %s; --layer picks one of: %s%s", grid->path, cause, buffer_text(&list),
         has_counts ? ""
                    : "; estimated counts want --round, and proportions --depth N, but logarithms "
                      "cannot be fitted");
}

// How strongly a name promises the counts, from 4 down to 0 for not at all. A layer such as
// "unspliced" holds whole numbers too, but only a part of them.
static int name_score(const char *path) {
    const char *name = short_name(path);
    if (!is_layer(path))
        return strcmp(name, "raw") == 0 ? 2 : 3;
    if (field_is((Field){(char *)name, strlen(name)},
                 "counts|count|raw_counts|rawcounts|counts_raw|raw_count|umi|umis|umi_counts"))
        return 4;
    return (strcasestr(name, "count") || strcasestr(name, "raw")) && !strcasestr(name, "log") &&
           !strcasestr(name, "norm");
}

// Returns the position of the only matrix with this promise whose values will do, or SIZE_MAX.
static size_t find_counts(const Node *root, const Texts *paths, int promise, bool takes_fractions) {
    size_t found = SIZE_MAX, count = 0;
    for (size_t i = 0; i < paths->count; i++) {
        const char *path = texts_at(paths, i).text;
        if (name_score(path) != promise)
            continue;
        FirstValues first_values = first_values_at(root, path);
        if ((first_values.count || paths->count == 1) &&
            (first_values.are_counts || (takes_fractions && !first_values.has_negatives &&
                                         !says_logarithms(root, path, first_values)))) {
            found = count++ ? found : i;
        }
    }
    return count == 1 || promise > 1 ? found : SIZE_MAX;
}

static const char *guess_layer(const Node *root, const Texts *paths, const Grid *grid) {
    bool converts = grid->options->round || grid->options->depth;
    for (int pass = 0; pass <= converts; pass++)
        for (int promise = 4; promise > 0; promise--) {
            size_t found = find_counts(root, paths, promise, pass || (converts && promise == 4));
            if (found == SIZE_MAX)
                continue;
            if (paths->count > 1)
                note("taking %s, one of the %zu matrices in %s; --layer picks another",
                     texts_at(paths, found).text, paths->count, grid->path);
            return texts_at(paths, found).text;
        }
    fail_with_choices(root, paths, grid, "has no matrix that is plainly the counts");
}

static const char *named_layer(const Node *root, const Texts *paths, const Grid *grid) {
    const char *given = grid->options->layer, *found = NULL;
    for (size_t i = 0; i < paths->count; i++) { // a layer called "raw" comes last, and so wins
        const char *path = texts_at(paths, i).text;
        if (strcmp(given, path) == 0 || strcmp(given, short_name(path)) == 0)
            found = path;
    }
    Buffer cause = {0};
    if (!found) {
        buffer_format(&cause, "has no layer '%.60s'", given);
        fail_with_choices(root, paths, grid, buffer_text(&cause));
    }
    FirstValues first_values = first_values_at(root, found);
    bool are_logarithms = says_logarithms(root, found, first_values);
    if (are_logarithms ||
        (!first_values.are_counts &&
         (first_values.has_negatives || !(grid->options->round || grid->options->depth)))) {
        buffer_format(&cause, "has %s such as %.7g in %s, and those are not counts",
                      are_logarithms ? "logarithms" : "values", first_values.example, found);
        fail_with_choices(root, paths, grid, buffer_text(&cause));
    }
    return found;
}

StoredMatrix choose_layer(const Node *root, const char *usual, Grid *grid) {
    Texts paths = list_layers(root, usual);
    if (!paths.count)
        fail("%s has no matrix: neither %s nor any layer", grid->path, usual);
    grid->part = copy_text((grid->options->layer ? named_layer : guess_layer)(root, &paths, grid));
    texts_free(&paths);
    return find_stored_matrix(root, grid->part);
}
