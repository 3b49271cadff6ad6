#include "analyse/effects/design.h"

#include <math.h>

#include "base/error.h"
#include "numeric/matrix.h"
#include "table/steps.h"

// Subjects 1.1 and 1.10 are two.
static Variable read_groups(const MetadataTable *metadata, const char *column,
                            const Names *documents) {
    Variable variable = variable_read(metadata, column, documents, USE_GROUPS);
    variable.type.scale = SCALE_TEXT;
    return variable;
}

// As in R, factor(batch) takes a column of numbers as groups.
static Variable read_adjusted(const MetadataTable *metadata, const char *column,
                              const Names *documents) {
    static const char OPENING[] = "factor(";
    size_t length = strlen(column), skipped = strlen(OPENING);
    if (strncmp(column, OPENING, skipped) == 0 && column[length - 1] == ')') {
        char *inner = copy_text(column + skipped);
        inner[length - skipped - 1] = '\0';
        Variable variable = read_groups(metadata, inner, documents);
        free(inner);
        return variable;
    }
    Variable variable = variable_read(metadata, column, documents, USE_GROUPS);
    size_t numbers = 0;
    for (size_t i = 0; i < variable.texts.count; i++)
        numbers += isnan(variable.type.values[i]) ? 0 : 1;
    // Ages among which one is ">89" must not become sixty groups.
    if (numbers > 10 && 2 * numbers > variable.texts.count)
        require_quantity(&variable, "--adjust takes groups as factor(COLUMN); without that it");
    if (is_quantity(&variable))
        variable_prepare_line(&variable);
    return variable;
}

static void add_reason(Buffer *reasons, size_t count, const char *what, const char *whose) {
    if (count)
        buffer_format(reasons, "%s%zu with no %s%.60s", reasons->size ? ", " : "; left out ", count,
                      what, whose);
}

// Returns how many documents were still kept that the variable has no value for.
static size_t drop_missing(const Variable *variable, bool *is_kept) {
    size_t dropped = 0;
    for (size_t i = 0; i < variable->documents; i++)
        if (is_kept[i] && variable->codes[i] == NO_NAME) {
            is_kept[i] = false;
            dropped++;
        }
    return dropped;
}

// For each document, whether it has both weights and a row. The caller frees the result.
static bool *find_matched(const WeightSpool *weights, const MetadataTable *metadata,
                          Buffer *reasons) {
    size_t count = weights->documents.count, without_weights = 0, without_row = 0;
    bool *is_kept = allocate(count, sizeof *is_kept);
    for (size_t row = 0; row < metadata->table.rows; row++)
        if (metadata->documents[row] != NO_NAME)
            is_kept[metadata->documents[row]] = true;
    for (size_t i = 0; i < count; i++) {
        without_row += !is_kept[i];
        without_weights += is_kept[i] && weights->is_missing[i];
        is_kept[i] &= !weights->is_missing[i];
    }
    add_reason(reasons, without_row, "row in the metadata", "");
    add_reason(reasons, without_weights, "weights (NA)", "");
    return is_kept;
}

// The variables one after another, and then NULL.
static Variable *variable_at(ModelFrame *frame, size_t i) {
    if (i <= frame->adjusted_count)
        return i ? &frame->adjusted[i - 1] : &frame->by;
    return i == frame->adjusted_count + 1 && frame->cluster.codes ? &frame->cluster : NULL;
}

static void keep_complete(ModelFrame *frame, const WeightSpool *weights,
                          const MetadataTable *metadata) {
    Buffer reasons = {0};
    bool *is_kept = find_matched(weights, metadata, &reasons);
    Variable *variable;
    for (size_t v = 0; (variable = variable_at(frame, v)); v++)
        add_reason(&reasons, drop_missing(variable, is_kept), "value of ", variable->name);
    for (size_t i = 0; i < weights->documents.count; i++)
        frame->documents += is_kept[i];
    if (!frame->documents)
        fail("no document is left%s", buffer_text(&reasons));
    note("%zu of %zu documents%s", frame->documents, weights->documents.count,
         buffer_text(&reasons));
    for (size_t v = 0; (variable = variable_at(frame, v)); v++) {
        for (size_t i = 0; i < variable->documents; i++)
            if (!is_kept[i])
                variable->codes[i] = NO_NAME;
        variable_sort(variable);
    }
    free(is_kept);
    buffer_free(&reasons);
}

ModelFrame model_frame_read(const WeightSpool *weights, const EffectOptions *options) {
    const Names *documents = &weights->documents;
    MetadataOptions meta_options = metadata_options_for(options->meta_options, &weights->history);
    MetadataTable metadata = metadata_read(options->meta, &meta_options, documents, options->by);
    ColumnUse use = options->trend ? USE_QUANTITIES : use_for_step(options->step);
    ModelFrame frame = {variable_read(&metadata, options->by, documents, use),
                        allocate(options->adjust.count, sizeof(Variable)),
                        .adjusted_count = options->adjust.count};
    for (size_t i = 0; i < frame.adjusted_count; i++)
        frame.adjusted[i] = read_adjusted(&metadata, options->adjust.items[i], documents);
    if (options->cluster)
        frame.cluster = read_groups(&metadata, options->cluster, documents);
    if (options->trend && is_quantity(&frame.by))
        variable_prepare_line(&frame.by);
    keep_complete(&frame, weights, &metadata);
    metadata_free(&metadata);
    if (options->trend)
        require_quantity(&frame.by, "--trend");
    else if (options->step || !options->versus)
        variable_gather(&frame.by, options->step);
    else
        variable_keep_spellings(&frame.by);
    return frame;
}

void model_frame_free(ModelFrame *frame) {
    for (size_t i = 0; i < frame->adjusted_count; i++)
        variable_free(&frame->adjusted[i]);
    free(frame->adjusted);
    variable_free(&frame->by);
    variable_free(&frame->cluster);
}

enum { MOST_COLUMNS = 2000 };

// A NULL variable is the intercept.
static void add_factor(Design *design, size_t term, const Variable *variable) {
    for (size_t row = 0; row < design->rows; row++) {
        uint32_t level = variable ? variable->codes[design->documents[row]] : 0;
        design->columns[row * design->terms + term] = (uint32_t)design->width + level;
        design->values[row * design->terms + term] = 1;
    }
    size_t levels = variable ? variable->texts.count : 1;
    if (levels > design->widest.count)
        design->widest = (ColumnSpan){design->width, levels};
    design->width += levels;
    if (variable && design->width > MOST_COLUMNS)
        fail("'%.60s' has %zu distinct values, and a model can have %d in all; it is no grouping, "
             "though --cluster can take it",
             variable->name, variable->texts.count, MOST_COLUMNS);
}

// The values are moved and scaled to lie within 1 of 0, so that years and time stamps lose no
// digits. Returns the factor.
static double add_covariate(Design *design, size_t term, const Variable *variable) {
    double least = variable_position(variable, 0) / 2,
           most = variable_position(variable, (uint32_t)variable->texts.count - 1) / 2,
           factor = isnormal(most - least) ? 1 / (most - least) : 0;
    for (size_t row = 0; row < design->rows; row++) {
        double value = variable_position(variable, variable->codes[design->documents[row]]);
        design->columns[row * design->terms + term] = (uint32_t)design->width;
        design->values[row * design->terms + term] = (value - (least + most)) * factor;
    }
    design->width++;
    return factor;
}

static Design empty_design(const ModelFrame *frame, size_t terms) {
    size_t rows = frame->documents;
    Design design = {.terms = terms,
                     .documents = allocate(rows, sizeof(uint32_t)),
                     .columns = allocate(rows, terms * sizeof(uint32_t)),
                     .values = allocate(rows, terms * sizeof(double)),
                     .clusters = frame->cluster.codes ? allocate(rows, sizeof(uint32_t)) : NULL,
                     .cluster_count = frame->cluster.texts.count};
    for (uint32_t i = 0; i < frame->by.documents; i++) {
        if (frame->by.codes[i] == NO_NAME)
            continue;
        if (design.clusters)
            design.clusters[design.rows] = frame->cluster.codes[i];
        design.documents[design.rows++] = i;
    }
    return design;
}

// Each level less the reference; or with no reference, each level at the mean of the other terms.
static Matrix level_contrasts(const Design *design, size_t levels, uint32_t reference) {
    double *base = allocate(design->width, sizeof *base);
    if (reference != NO_NAME)
        base[reference] = -1;
    for (size_t cell = 0; reference == NO_NAME && cell < design->rows * design->terms; cell++)
        if (cell % design->terms)
            base[design->columns[cell]] += design->values[cell] / (double)design->rows;
    Matrix contrasts = matrix_new(levels - (reference != NO_NAME), design->width);
    for (size_t c = 0; c < contrasts.rows; c++) {
        vector_copy(matrix_row(&contrasts, c), base, design->width);
        matrix_row(&contrasts, c)[c + (c >= reference)] = 1;
    }
    free(base);
    return contrasts;
}

LinearModel linear_model_new(const ModelFrame *frame, bool is_trend, uint32_t reference) {
    LinearModel model = {empty_design(frame, 1 + is_trend + frame->adjusted_count), .unit = 1};
    size_t term = 0;
    add_factor(&model.design, term++, is_trend ? NULL : &frame->by);
    if (is_trend) {
        const Variable *by = &frame->by;
        model.unit = add_covariate(&model.design, term++, by);
        note("slopes are for each %s of '%.60s', which runs from %.60s to %.60s",
             by->type.scale == SCALE_DATES ? "year" : "unit", by->name, names_text(&by->texts, 0),
             names_text(&by->texts, by->texts.count - 1));
    }
    for (size_t i = 0; i < frame->adjusted_count; i++) {
        const Variable *variable = &frame->adjusted[i];
        if (is_quantity(variable)) {
            add_covariate(&model.design, term++, variable);
            note(
                "adjusting for '%.60s' by a straight line; 'factor(%.60s)' would take it as groups",
                variable->name, variable->name);
        } else {
            add_factor(&model.design, term++, variable);
            note("adjusting for '%.60s' as %zu group%s", variable->name, variable->texts.count,
                 plural(variable->texts.count));
        }
    }
    model.contrasts = is_trend ? matrix_new(1, model.design.width)
                               : level_contrasts(&model.design, frame->by.texts.count, reference);
    if (is_trend)
        model.contrasts.values[1] = 1;
    return model;
}

void linear_model_free(LinearModel *model) {
    Design *design = &model->design;
    void *const arrays[] = {design->documents, design->columns, design->values, design->clusters};
    for (size_t i = 0; i < COUNT_OF(arrays); i++)
        free(arrays[i]);
    matrix_free(&model->contrasts);
}
