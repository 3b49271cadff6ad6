#include "import/formats/features.h"

#include "base/error.h"

// Only the features that are kept are named, so that the antibody CD19 gets no suffix on account of
// the gene.
void keep_features(Grid *grid, Axis *axis, Features *features, const char *source) {
    const ImportOptions *options = grid->options;
    const char *wanted = options->feature_type ? options->feature_type : "Gene Expression",
               *other = NULL;
    size_t count = features->ids.count;
    Names names = {0};
    DistinctNames distinct = {.names = &names};
    bool *kept = allocate(count, sizeof *kept);
    for (size_t i = 0; i < count; i++) {
        Field symbol = texts_at(&features->symbols, i), type = texts_at(&features->types, i);
        kept[i] = !type.length || strcmp(wanted, "all") == 0 || field_is(type, wanted);
        if (kept[i])
            add_distinct(&distinct, symbol.length && !options->feature_ids
                                        ? symbol
                                        : texts_at(&features->ids, i));
        else if (!other)
            other = type.text;
    }
    if (other && !names.count)
        fail("%s has no feature of type '%s'; try --feature-type '%.60s', or all", source, wanted,
             other);
    if (other) {
        note("left out %zu of %zu features, such as those of type '%.60s'; --feature-type all "
             "keeps them",
             count - names.count, count, other);
        grid_keep(grid, axis == &grid->rows ? kept : NULL, axis == &grid->rows ? NULL : kept);
    }
    distinct_names_finish(&distinct, source);
    axis->names = names;
    free(kept);
    texts_free(&features->ids);
    texts_free(&features->symbols);
    texts_free(&features->types);
}
