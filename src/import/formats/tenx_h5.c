// Cell Ranger's .h5: a sparse matrix by columns, with features in rows and cells in columns.
#include "base/error.h"
#include "import/formats/features.h"
#include "import/formats/source.h"
#include "import/hdf5/dataset.h"
#include "import/hdf5/matrix.h"

// The groups that hold a matrix: "matrix", or in version 2 one for each genome.
static Texts tenx_groups(const Node *root) {
    Texts children = node_children(root, "."), groups = {0};
    for (size_t i = 0; i < children.count; i++) {
        Field name = texts_at(&children, i);
        Node child = node_open(root, name.text);
        if (node_has(&child, "barcodes") && node_has(&child, "indptr"))
            texts_add(&groups, name.text, name.length);
        node_close(&child);
    }
    texts_free(&children);
    return groups;
}

static char *choose_genome(const Node *root, const Grid *grid) {
    const char *given = grid->options->layer;
    Texts groups = tenx_groups(root);
    if (!groups.count)
        fail("%s has no group with barcodes and a sparse matrix, so it is not a 10x .h5",
             grid->path);
    char *found = NULL;
    for (size_t i = 0; !found && i < groups.count; i++)
        if (given ? strcmp(given, texts_at(&groups, i).text) == 0 : groups.count == 1)
            found = copy_text(texts_at(&groups, i).text);
    if (!found) {
        Buffer list = {0};
        list_texts(&groups, &list);
        fail("%s has %s; --layer picks one of: %s", grid->path,
             given ? "no such matrix" : "a matrix for each genome", buffer_text(&list));
    }
    texts_free(&groups);
    return found;
}

static Texts optional_texts(const Node *group, const char *path, size_t count) {
    return node_has(group, path) ? read_texts(group, path, count, "features") : (Texts){0};
}

bool is_tenx_h5(Source *source) {
    const Node *root = &source->root;
    Texts groups = tenx_groups(root);
    size_t count = groups.count;
    texts_free(&groups);
    if (!count && node_has(root, "umi"))
        fail("%s is Cell Ranger's list of molecules; the counts are in "
             "filtered_feature_bc_matrix.h5",
             source->name);
    return count > 0;
}

void read_tenx_h5(Source *source, Grid *grid) {
    const Node *root = &source->root;
    grid->part = choose_genome(root, grid);
    StoredMatrix matrix = {root, grid->part, .storage = STORED_BY_COLUMNS};
    Node group = node_open(root, grid->part);
    take_shape(&matrix, &group, read_texts(&group, "shape", 2, "dimensions"));
    name_axis(&grid->columns, read_texts(&group, "barcodes", matrix.columns, "cells"), grid);
    bool is_v3 = node_has(&group, "features");
    Features features = {
        read_texts(&group, is_v3 ? "features/id" : "genes", matrix.rows, "features"),
        optional_texts(&group, is_v3 ? "features/name" : "gene_names", matrix.rows),
        optional_texts(&group, "features/feature_type", matrix.rows)};
    node_close(&group);
    read_stored_matrix(&matrix, grid);
    keep_features(grid, &grid->rows, &features, grid->path);
    grid->orientation = DOCUMENTS_IN_COLUMNS;
}
