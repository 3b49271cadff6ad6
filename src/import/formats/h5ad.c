// AnnData's file: cells in rows, described by "obs", and genes in columns, described by "var".
#include "base/error.h"
#include "base/number.h"
#include "import/formats/features.h"
#include "import/formats/source.h"
#include "import/hdf5/anndata.h"
#include "import/hdf5/dataset.h"
#include "import/hdf5/file.h"
#include "import/hdf5/matrix.h"
#include "import/taxonomy/taxonomy.h"

// A table of annotations in an h5ad file, such as obs, in any of the layouts that anndata has had.

static const char LINES[] = "rows or columns for them";

typedef struct {
    const Node *root;
    const char *path; // borrowed
    Node node;        // a group with a member for each column, or up to 0.6 a list of records
    size_t rows;
    char *index; // the column of names
    Texts heads; // of the others
} DataFrame;

// Each column must have `rows` values.
static DataFrame data_frame_open(const Node *root, const char *path, size_t rows) {
    DataFrame frame = {root, path, node_open(root, path), .rows = rows};
    require_known_encoding(&frame.node);
    Texts all, index = {0};
    if (frame.node.is_group) {
        index = attribute_texts(&frame.node, "_index");
        all = attribute_texts(&frame.node, "column-order");
    } else {
        Dataset records = dataset_open(root, path);
        require_count(&records, rows, LINES);
        all = dataset_members(&records);
        dataset_close(&records);
    }
    frame.index = copy_text(index.count           ? texts_at(&index, 0).text
                            : frame.node.is_group ? "_index"
                                                  : texts_at(&all, 0).text);
    for (size_t i = 0; i < all.count; i++)
        if (strcmp(texts_at(&all, i).text, frame.index) != 0)
            texts_add(&frame.heads, texts_at(&all, i).text, texts_at(&all, i).length);
    texts_free(&all);
    texts_free(&index);
    return frame;
}

static void data_frame_close(DataFrame *frame) {
    node_close(&frame->node);
    free(frame->index);
    texts_free(&frame->heads);
}

// Replaces codes by the categories at `path`, if there are any. A negative code is a missing value.
static void spell_categories(Texts *codes, const Node *group, const char *path) {
    if (!node_has(group, path))
        return;
    Dataset list = dataset_open(group, path);
    Texts categories = dataset_texts(&list, NULL), spelled = {0};
    for (size_t i = 0; i < codes->count; i++) {
        Field code = texts_at(codes, i);
        uint64_t number = UINT64_MAX;
        if (code.length && *code.text != '-' &&
            (!parse_count(code.text, code.length, &number) || number >= categories.count))
            node_fail(&list.node, "has %zu categories, but a value has the code %.20s",
                      categories.count, code.text);
        texts_add(&spelled, texts_at(&categories, number).text,
                  texts_at(&categories, number).length);
    }
    texts_free(codes);
    texts_free(&categories);
    dataset_close(&list);
    *codes = spelled;
}

static Texts masked_values(const Node *column, size_t rows) {
    Texts values = read_texts(column, "values", rows, LINES),
          mask = read_texts(column, "mask", rows, LINES), left = {0};
    for (size_t i = 0; i < rows; i++)
        texts_add(&left, texts_at(&values, i).text,
                  field_is(texts_at(&mask, i), "True|1") ? 0 : texts_at(&values, i).length);
    texts_free(&values);
    texts_free(&mask);
    return left;
}

// From 0.8 on, a column with categories or with missing values is a group.
static Texts grouped_column(const Node *column, size_t rows) {
    if (node_has(column, "values") && node_has(column, "mask"))
        return masked_values(column, rows);
    if (!node_has(column, "codes"))
        return (Texts){0};
    Texts codes = read_texts(column, "codes", rows, LINES);
    spell_categories(&codes, column,
                     node_has(column, "categories/values") ? "categories/values" : "categories");
    return codes;
}

// The categories lie in the table's __categories in 0.7, and before that in uns.
static Texts plain_column(const DataFrame *frame, const char *head) {
    bool is_record = !frame->node.is_group;
    Dataset dataset =
        is_record ? dataset_open(frame->root, frame->path) : dataset_open(&frame->node, head);
    Texts texts = {0};
    if (dataset.rank == 1) {
        require_count(&dataset, frame->rows, LINES);
        texts = dataset_texts(&dataset, is_record ? head : NULL);
    }
    Buffer path = {0};
    buffer_format(&path, is_record ? "uns/%s_categories" : "__categories/%s", head);
    if (strspn(texts_at(&texts, 0).text, "-0123456789") == texts_at(&texts, 0).length)
        spell_categories(&texts, is_record ? frame->root : &frame->node, path.bytes);
    buffer_free(&path);
    dataset_close(&dataset);
    return texts;
}

// A column as text, with categories spelled out and missing values empty. None if it is of a kind
// that has no text.
static Texts data_frame_column(const DataFrame *frame, const char *head) {
    if (!frame->node.is_group)
        return plain_column(frame, head);
    if (!node_has(&frame->node, head))
        return (Texts){0};
    Node column = node_open(&frame->node, head);
    if (strcmp(head, frame->index) == 0)
        require_known_encoding(&column);
    const char *unknown = unknown_encoding(&column);
    Texts texts = {0};
    if (unknown)
        warning("left out the column %s, which has %s; this release of tts does not know them",
                column.path, unknown);
    else
        texts = column.is_group ? grouped_column(&column, frame->rows) : plain_column(frame, head);
    node_close(&column);
    return texts;
}

// The first column with one of `heads`, which bars separate; none if there is none.
static Texts data_frame_find(const DataFrame *frame, const char *heads) {
    for (size_t i = 0; i < frame->heads.count; i++)
        if (field_is(texts_at(&frame->heads, i), heads))
            return data_frame_column(frame, texts_at(&frame->heads, i).text);
    return (Texts){0};
}

static Texts index_of(const DataFrame *frame) {
    Texts names = data_frame_column(frame, frame->index);
    if (names.count != frame->rows)
        node_fail(&frame->node, "has no column of names called '%.60s'", frame->index);
    return names;
}

static void keep_columns(const DataFrame *frame, bool only_lineages, Annotations *annotations) {
    for (size_t i = 0; i < frame->heads.count; i++) {
        const char *head = texts_at(&frame->heads, i).text;
        if (only_lineages && !is_lineage_head(head))
            continue;
        Texts column = data_frame_column(frame, head);
        annotations_add_texts(annotations, head, &column);
        texts_free(&column);
    }
}

// The index is mostly the symbols. CELLxGENE's is Ensembl's ids, with the symbols in a column.
static Features features_of(const DataFrame *genes, const ImportOptions *options) {
    Features features = {.ids = index_of(genes)};
    const char *first = texts_at(&features.ids, 0).text;
    if (strncmp(first, "ENS", 3) == 0 && strstr(first, "G0") && !options->feature_ids) {
        features.symbols = data_frame_find(
            genes, "feature_name|gene_symbols|gene_symbol|gene_name|gene_names|symbol");
        if (features.symbols.count)
            note("naming the genes by their symbols; --feature-ids names them by their ids");
    }
    Texts ids = options->feature_ids
                    ? data_frame_find(genes, "gene_ids|gene_id|feature_id|ensembl_id|accession")
                    : (Texts){0};
    if (ids.count) {
        texts_free(&features.ids);
        features.ids = ids;
    }
    // Whoever saved the file chose its features, so all stay unless a type is asked for.
    if (options->feature_type)
        features.types = data_frame_find(genes, "feature_types|feature_type");
    return features;
}

bool is_h5ad(Source *source) {
    const Node *root = &source->root;
    if (node_has(root, "mod"))
        fail("%s is MuData (h5mu), which has several modalities; save one as h5ad", source->name);
    return node_has(root, "obs") || node_has(root, "X");
}

void read_h5ad(Source *source, Grid *grid) {
    const Node *root = &source->root;
    require_known_encoding(root);
    StoredMatrix matrix = choose_layer(root, "X", grid);
    if (strcmp(matrix.path, "raw/X") == 0) {
        Node raw = node_open(root, "raw");
        require_known_encoding(&raw);
        node_close(&raw);
    }
    const char *var = strcmp(matrix.path, "raw/X") == 0   ? "raw/var"
                      : strcmp(matrix.path, "raw.X") == 0 ? "raw.var"
                                                          : "var";
    DataFrame cells = data_frame_open(root, "obs", matrix.rows),
              genes = data_frame_open(root, var, matrix.columns);
    name_axis(&grid->rows, index_of(&cells), grid);
    Features features = features_of(&genes, grid->options);
    if (grid->options->wants_annotations)
        keep_columns(&cells, false, &grid->rows.annotations);
    if (grid->options->rank)
        keep_columns(&genes, true, &grid->columns.annotations);
    data_frame_close(&cells);
    data_frame_close(&genes);
    read_stored_matrix(&matrix, grid);
    keep_features(grid, &grid->columns, &features, grid->path);
}
