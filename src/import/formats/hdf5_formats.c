#include "import/formats/hdf5_formats.h"

#include "base/error.h"

enum { TEXTS_LISTED = 12 };

void list_texts(const Texts *texts, Buffer *list) {
    for (size_t i = 0; i < smaller(texts->count, TEXTS_LISTED); i++)
        buffer_format(list, "%s%.60s", i ? ", " : "", texts_at(texts, i).text);
    buffer_add_text(list, texts->count > TEXTS_LISTED ? ", ..." : texts->count ? "" : "nothing");
}

void name_axis(Axis *axis, Texts names, const Grid *grid) {
    name_by_texts(&axis->names, &names, grid->path);
    texts_free(&names);
}

Texts tenx_groups(const Node *root) {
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

int format_of_hdf5(const Node *root, const char *name) {
    if (node_has(root, "mod"))
        fail("%s is MuData (h5mu), which has several modalities; save one as h5ad", name);
    if (node_has(root, "obs") || node_has(root, "X"))
        return FROM_H5AD;
    if (node_has(root, "observation") && node_has(root, "sample"))
        return FROM_BIOM;
    if (node_has(root, "row_attrs") || node_has(root, "col_attrs"))
        return FROM_LOOM;
    Texts groups = tenx_groups(root);
    size_t count = groups.count;
    texts_free(&groups);
    if (count)
        return FROM_10X_H5;
    if (node_has(root, "umi"))
        fail("%s is Cell Ranger's list of molecules; the counts are in "
             "filtered_feature_bc_matrix.h5",
             name);
    Texts children = node_children(root, ".");
    Buffer list = {0};
    list_texts(&children, &list);
    fail("%s is HDF5, but not h5ad, 10x, loom or BIOM: it holds %s; export the counts as one of "
         "those, or as Matrix Market",
         name, buffer_text(&list));
}
