// A loom file: a dense matrix with genes in rows, and a list for each attribute of either side.
#include <utf8proc.h>

#include "base/error.h"
#include "import/formats/features.h"
#include "import/formats/source.h"
#include "import/hdf5/dataset.h"
#include "import/hdf5/matrix.h"
#include "table/header.h"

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

// How many different values an attribute has, if they could be names: texts that are not blank and
// are nearly all distinct. Gene symbols do repeat now and then.
static size_t count_names(const Attributes *attributes, size_t position) {
    Node node = node_open(&attributes->group, texts_at(&attributes->heads, position).text);
    bool is_text = false;
    if (!node.is_group) {
        Dataset dataset =
            dataset_open(&attributes->group, texts_at(&attributes->heads, position).text);
        is_text = dataset.kind == H5T_STRING;
        dataset_close(&dataset);
    }
    node_close(&node);
    Texts values = attribute_at(attributes, is_text ? position : SIZE_MAX);
    Names distinct = {0};
    for (size_t i = 0; i < values.count; i++)
        if (!is_missing(texts_at(&values, i)))
            names_add(&distinct, texts_at(&values, i).text, texts_at(&values, i).length);
    size_t count = distinct.count;
    names_free(&distinct);
    texts_free(&values);
    return 10 * count >= 9 * attributes->count ? count : 0;
}

// anndata saves an index under its own name, which may be any, and does not mark it. So the names
// are taken from the attribute that tells most lines apart. `remedy` says how to get others.
static size_t guess_names(const Attributes *attributes, const Grid *grid, const char *remedy) {
    size_t best = SIZE_MAX, best_score = 0, rivals = 0;
    for (size_t i = 0; i < attributes->heads.count; i++) {
        size_t count = count_names(attributes, i);
        size_t score = count ? 2 * count + names_rows(texts_at(&attributes->heads, i)) : 0;
        rivals += count > 0;
        best = score > best_score ? i : best;
        best_score = larger(score, best_score);
    }
    Buffer list = {0};
    list_texts(&attributes->heads, &list);
    if (best == SIZE_MAX)
        warning("%s: the %s go by number, since no attribute of theirs (%s) names them; %s",
                grid->path, attributes->what, buffer_text(&list), remedy);
    else
        (rivals > 1 ? warning : note)(
            "%s: naming the %s by '%.60s', of the attributes %s; %s", grid->path, attributes->what,
            texts_at(&attributes->heads, best).text, buffer_text(&list), remedy);
    buffer_free(&list);
    return best;
}

static size_t find_cell_names(const Attributes *cells, const Grid *grid) {
    static const char *const NAMES[] = {"CellID|cell_id", "obs_names",
                                        "cell_names|barcode|barcodes", "colnames", NULL};
    const char *given = grid->options->id_column;
    if (given && strcmp(given, "none") == 0)
        return SIZE_MAX;
    size_t found = given ? find_attribute(cells, (const char *[]){given, NULL}) : SIZE_MAX;
    if (given && found == SIZE_MAX)
        warning("%s: --id-column names '%.60s', which is no attribute of the cells", grid->path,
                given);
    found = found == SIZE_MAX ? find_attribute(cells, NAMES) : found;
    return found != SIZE_MAX || grid->options->document_names
               ? found
               : guess_names(cells, grid, "--id-column picks the attribute");
}

static void read_cells(const Node *root, size_t count, Grid *grid) {
    Attributes cells = attributes_open(root, "col_attrs", count, "cells");
    size_t names = find_cell_names(&cells, grid);
    name_axis(&grid->columns, attribute_at(&cells, names), grid);
    for (size_t i = 0; grid->options->wants_annotations && i < cells.heads.count; i++) {
        Texts column = attribute_at(&cells, i == names ? SIZE_MAX : i);
        annotations_add_texts(&grid->columns.annotations, texts_at(&cells.heads, i).text, &column);
        texts_free(&column);
    }
    attributes_close(&cells);
}

static Features read_genes(const Node *root, size_t count, const Grid *grid) {
    static const char *const SYMBOLS[] = {"Gene", "var_names", "gene_names|gene_name|genes|symbol",
                                          "rownames", NULL};
    static const char *const IDS[] = {"Accession", "gene_ids|gene_id|ensembl_ids|ensembl_id", NULL};
    Attributes genes = attributes_open(root, "row_attrs", count, "genes");
    size_t symbols = find_attribute(&genes, SYMBOLS), ids = find_attribute(&genes, IDS);
    if (symbols == SIZE_MAX && ids == SIZE_MAX && !grid->options->vocabulary)
        symbols = guess_names(&genes, grid, "--vocab gives a file of names");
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
    Features features = read_genes(root, matrix.rows, grid);
    read_stored_matrix(&matrix, grid);
    keep_features(grid, &grid->rows, &features, grid->path);
    grid->orientation = DOCUMENTS_IN_COLUMNS;
}
