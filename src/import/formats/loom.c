// A loom file: a dense matrix with genes in rows, and a list for each attribute of either side.
#include <utf8proc.h>

#include "base/dynamic.h"
#include "import/formats/features.h"
#include "import/formats/source.h"
#include "import/hdf5/dataset.h"
#include "import/hdf5/matrix.h"

// Up to version 2 the strings are ASCII, with XML's references, such as &#233;, for the rest.
static void resolve_references(Texts *texts) {
    if (!texts->count || !memmem(texts->text.bytes, texts->text.size, "&#", 2))
        return;
    Texts resolved = {0};
    Buffer text = {0};
    for (size_t i = 0; i < texts->count; i++) {
        text.size = 0;
        for (char *at = texts_at(texts, i).text, *end = at; *at; at++) {
            long code = strncmp(at, "&#", 2) != 0 ? 0
                        : at[2] == 'x'            ? strtol(at + 3, &end, 16)
                                                  : strtol(at + 2, &end, 10);
            if (code > 0 && code < INT32_MAX && *end == ';' &&
                utf8proc_codepoint_valid((int32_t)code)) {
                text.size +=
                    (size_t)utf8proc_encode_char((int32_t)code, (uint8_t *)buffer_room(&text, 4));
                at = end;
            } else {
                buffer_add_byte(&text, *at);
            }
        }
        texts_add(&resolved, buffer_text(&text), text.size);
    }
    buffer_free(&text);
    texts_free(texts);
    *texts = resolved;
}

typedef struct {
    Node group;
    Texts heads;
    size_t count;
    const char *what;
} Attributes;

static Attributes attributes_open(const Node *root, const char *path, size_t count,
                                  const char *what) {
    return (Attributes){node_open(root, path), node_children(root, path), count, what};
}

static void attributes_close(Attributes *attributes) {
    node_close(&attributes->group);
    texts_free(&attributes->heads);
}

// None for an attribute with several values for each line, such as an embedding.
static Texts attribute_at(const Attributes *attributes, size_t position) {
    Texts texts = {0};
    if (position == SIZE_MAX)
        return texts;
    const char *head = texts_at(&attributes->heads, position).text;
    Node node = node_open(&attributes->group, head);
    if (!node.is_group) {
        Dataset dataset = dataset_open(&attributes->group, head);
        if (dataset.rank == 1) {
            require_count(&dataset, attributes->count, attributes->what);
            texts = dataset_texts(&dataset, NULL);
        }
        dataset_close(&dataset);
    }
    node_close(&node);
    resolve_references(&texts);
    return texts;
}

// The position of the first of `heads` that is there, or SIZE_MAX. The list ends with NULL.
static size_t find_attribute(const Attributes *attributes, const char *const *heads) {
    for (; *heads; heads++)
        for (size_t i = 0; i < attributes->heads.count; i++)
            if (field_is(texts_at(&attributes->heads, i), *heads))
                return i;
    return SIZE_MAX;
}

static void read_cells(const Node *root, size_t count, Grid *grid) {
    static const char *const NAMES[] = {"CellID|cell_id", "obs_names",
                                        "cell_names|barcode|barcodes", "colnames", NULL};
    Attributes cells = attributes_open(root, "col_attrs", count, "cells");
    size_t names = find_attribute(&cells, NAMES);
    name_axis(&grid->columns, attribute_at(&cells, names), grid);
    for (size_t i = 0; grid->options->wants_annotations && i < cells.heads.count; i++) {
        Texts column = attribute_at(&cells, i == names ? SIZE_MAX : i);
        annotations_add_texts(&grid->columns.annotations, texts_at(&cells.heads, i).text, &column);
        texts_free(&column);
    }
    attributes_close(&cells);
}

static Features read_genes(const Node *root, size_t count) {
    static const char *const SYMBOLS[] = {"Gene", "var_names", "gene_names|gene_name|genes|symbol",
                                          "rownames", NULL};
    static const char *const IDS[] = {"Accession", "gene_ids|gene_id|ensembl_ids|ensembl_id", NULL};
    Attributes genes = attributes_open(root, "row_attrs", count, "genes");
    size_t symbols = find_attribute(&genes, SYMBOLS), ids = find_attribute(&genes, IDS);
    Features features = {.ids = attribute_at(&genes, ids == SIZE_MAX ? symbols : ids),
                         .symbols = attribute_at(&genes, symbols)};
    attributes_close(&genes);
    return features;
}

bool is_loom(Source *source) {
    const Node *root = &source->root;
    return node_has(root, "row_attrs") || node_has(root, "col_attrs");
}

void read_loom(Source *source, Grid *grid) {
    const Node *root = &source->root;
    StoredMatrix matrix = choose_layer(root, "matrix", grid);
    read_cells(root, matrix.columns, grid);
    Features features = read_genes(root, matrix.rows);
    read_stored_matrix(&matrix, grid);
    keep_features(grid, &grid->rows, &features, grid->path);
    grid->orientation = DOCUMENTS_IN_COLUMNS;
}
