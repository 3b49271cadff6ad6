#include "import/layers.h"

#include <strings.h>

#include "base/error.h"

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

static Glimpse glimpse_at(const Node *root, const char *path) {
    StoredMatrix matrix = find_stored_matrix(root, path);
    return glimpse_matrix(&matrix);
}

// scanpy leaves a note when it takes logarithms, which it does in the main matrix.
static bool says_logarithms(const Node *root, const char *path, Glimpse glimpse) {
    return !glimpse.are_counts && glimpse.most < GREATEST_LOGARITHM && !is_layer(path) &&
           node_has(root, "uns/log1p");
}

static _Noreturn void fail_with_choices(const Node *root, const Texts *paths, const Grid *grid,
                                        const char *cause) {
    Buffer list = {0};
    bool has_counts = false;
    for (size_t i = 0; i < paths->count; i++) {
        const char *path = texts_at(paths, i).text;
        Glimpse glimpse = glimpse_at(root, path);
        has_counts |= glimpse.count && glimpse.are_counts;
        buffer_format(&list, "%s%.60s (%s)", i ? ", " : "", short_name(path),
                      !glimpse.count                         ? "zeros"
                      : glimpse.are_counts                   ? "whole numbers"
                      : glimpse.has_negatives                ? "scaled"
                      : says_logarithms(root, path, glimpse) ? "logarithms"
                                                             : "fractions");
    }
    fail("%s %s; --layer picks one of: %s%s", grid->path, cause, buffer_text(&list),
         has_counts ? ""
                    : "; estimated counts want --round, and proportions --depth N, but logarithms "
                      "cannot be fitted");
}

// How strongly a name promises the counts, from 4 down to 0 for not at all. A layer such as
// "unspliced" holds whole numbers too, but only a part of them.
static int promise_of(const char *path) {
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
        if (promise_of(path) != promise)
            continue;
        Glimpse glimpse = glimpse_at(root, path);
        if ((glimpse.count || paths->count == 1) &&
            (glimpse.are_counts || (takes_fractions && !glimpse.has_negatives &&
                                    !says_logarithms(root, path, glimpse)))) {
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
    const char *asked = grid->options->layer, *found = NULL;
    for (size_t i = 0; i < paths->count; i++) { // a layer called "raw" comes last, and so wins
        const char *path = texts_at(paths, i).text;
        if (strcmp(asked, path) == 0 || strcmp(asked, short_name(path)) == 0)
            found = path;
    }
    Buffer cause = {0};
    if (!found) {
        buffer_format(&cause, "has no layer '%.60s'", asked);
        fail_with_choices(root, paths, grid, buffer_text(&cause));
    }
    Glimpse glimpse = glimpse_at(root, found);
    bool are_logarithms = says_logarithms(root, found, glimpse);
    if (are_logarithms ||
        (!glimpse.are_counts &&
         (glimpse.has_negatives || !(grid->options->round || grid->options->depth)))) {
        buffer_format(&cause, "has %s such as %.7g in %s, and those are not counts",
                      are_logarithms ? "logarithms" : "values", glimpse.example, found);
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
