// AnnData's file: cells in rows, described by "obs", and genes in columns, described by "var".
#include "import/data_frame.h"
#include "import/features.h"
#include "import/hdf5_formats.h"
#include "import/layers.h"
#include "import/lineage_source.h"

static Texts index_of(const DataFrame *frame) {
    Texts names = data_frame_column(frame, frame->index);
    if (names.count != frame->rows)
        node_fail(&frame->node, "has no column of names called '%.60s'", frame->index);
    return names;
}

static void keep_columns(const DataFrame *frame, bool only_lineages, Facts *facts) {
    for (size_t i = 0; i < frame->heads.count; i++) {
        const char *head = texts_at(&frame->heads, i).text;
        if (only_lineages && !is_lineage_head(head))
            continue;
        Texts column = data_frame_column(frame, head);
        facts_add_texts(facts, head, &column);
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

void read_h5ad(const Node *root, Grid *grid) {
    StoredMatrix matrix = choose_layer(root, "X", grid);
    const char *var = strcmp(matrix.path, "raw/X") == 0   ? "raw/var"
                      : strcmp(matrix.path, "raw.X") == 0 ? "raw.var"
                                                          : "var";
    DataFrame cells = data_frame_open(root, "obs", matrix.rows),
              genes = data_frame_open(root, var, matrix.columns);
    name_axis(&grid->rows, index_of(&cells), grid);
    Features features = features_of(&genes, grid->options);
    if (grid->options->wants_facts)
        keep_columns(&cells, false, &grid->rows.facts);
    if (grid->options->rank)
        keep_columns(&genes, true, &grid->columns.facts);
    data_frame_close(&cells);
    data_frame_close(&genes);
    read_stored_matrix(&matrix, grid);
    keep_features(grid, &grid->columns, &features, grid->path);
}
