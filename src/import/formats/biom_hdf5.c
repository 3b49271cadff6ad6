// BIOM 2: observations in rows and samples in columns. The matrix is stored twice, once for each.
#include "import/formats/biom_metadata.h"
#include "import/formats/source.h"
#include "import/hdf5/dataset.h"
#include "import/hdf5/matrix.h"

// A list, such as a lineage, is a row of a matrix. A slash in a name would make a group, so the
// biom package spells it out.
static void read_category(const Node *metadata, const char *name, size_t count, const char *what,
                          Annotations *annotations) {
    static const char SLASH[] = "@@SLASH@@";
    Dataset dataset = dataset_open(metadata, name);
    if (dataset.sizes[0] != count)
        node_fail(&dataset.node, "has %zu rows, where the matrix has %zu %s", dataset.sizes[0],
                  count, what);
    Texts texts = dataset_texts(&dataset, NULL);
    Buffer text = {0};
    for (const char *at = name; *at; at++) {
        bool is_slash = strncmp(at, SLASH, strlen(SLASH)) == 0;
        buffer_add(&text, is_slash ? "/" : at, 1);
        at += is_slash ? strlen(SLASH) - 1 : 0;
    }
    size_t column = annotations_add_column(annotations, buffer_text(&text));
    for (size_t line = 0; texts.count && line < count; line++) {
        size_t first = line * dataset.sizes[1], end = first + dataset.sizes[1];
        while (end > first && !texts_at(&texts, end - 1).length)
            end--;
        text.size = 0;
        for (size_t i = first; i < end; i++)
            buffer_format(&text, "%s%s", i > first ? "; " : "", texts_at(&texts, i).text);
        annotations_put(annotations, column, line, (Field){text.bytes, text.size});
    }
    buffer_free(&text);
    texts_free(&texts);
    dataset_close(&dataset);
}

// Version 2.1 has a dataset for each category, and 2.0 one string of JSON.
static void read_metadata(const Node *side, size_t count, const char *what,
                          Annotations *annotations, const char *source) {
    Node metadata = node_open(side, "metadata");
    Texts texts = metadata.is_group ? node_children(side, "metadata")
                                    : read_texts(side, "metadata", 1, "string of JSON");
    for (size_t i = 0; metadata.is_group && i < texts.count; i++) {
        Node category = node_open(&metadata, texts_at(&texts, i).text);
        if (!category.is_group)
            read_category(&metadata, texts_at(&texts, i).text, count, what, annotations);
        node_close(&category);
    }
    if (!metadata.is_group)
        read_biom_metadata(texts_at(&texts, 0), annotations, source);
    texts_free(&texts);
    node_close(&metadata);
}

static void read_side(const Node *root, const char *path, size_t count, const char *what,
                      Axis *axis, const Grid *grid) {
    Node side = node_open(root, path);
    name_axis(axis, read_texts(&side, "ids", count, what), grid);
    if (node_has(&side, "metadata"))
        read_metadata(&side, count, what, &axis->annotations, grid->path);
    node_close(&side);
}

bool is_biom_hdf5(Source *source) {
    const Node *root = &source->root;
    return node_has(root, "observation") && node_has(root, "sample");
}

void read_biom_hdf5(Source *source, Grid *grid) {
    const Node *root = &source->root;
    bool by_samples = node_has(root, "sample/matrix");
    StoredMatrix matrix = {root, by_samples ? "sample/matrix" : "observation/matrix",
                           .storage = by_samples ? STORED_BY_COLUMNS : STORED_BY_ROWS};
    take_shape(&matrix, root, attribute_texts(root, "shape"));
    read_side(root, "observation", matrix.rows, "observations", &grid->rows, grid);
    read_side(root, "sample", matrix.columns, "samples", &grid->columns, grid);
    read_stored_matrix(&matrix, grid);
    grid->orientation = DOCUMENTS_IN_COLUMNS;
    grid->has_taxa = true;
}
