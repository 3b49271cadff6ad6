#include "evaluate/study.h"

#include <math.h>

#include "base/error.h"
#include "numeric/vector.h"

enum { MOST_COLUMNS = 2000 };

// A NULL variable is the constant term.
static void add_group(Design *design, size_t term, const Variable *variable) {
    for (size_t row = 0; row < design->rows; row++) {
        uint32_t level = variable ? variable->codes[design->documents[row]] : 0;
        design->columns[row * design->terms + term] = (uint32_t)design->width + level;
        design->values[row * design->terms + term] = 1;
    }
    design->width += variable ? variable->texts.count : 1;
    if (variable && design->width > MOST_COLUMNS)
        fail("'%.60s' has %zu distinct values, and a model can have %d in all; it is no grouping, "
             "though --cluster can take it",
             variable->name, variable->texts.count, MOST_COLUMNS);
}

// The values are moved and scaled to lie within 1 of 0, so that years and time stamps lose no
// digits. Returns the factor.
static double add_quantity(Design *design, size_t term, const Variable *variable) {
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

static Design empty_design(const Study *study, size_t terms) {
    size_t rows = study->documents;
    Design design = {.terms = terms,
                     .documents = allocate(rows, sizeof(uint32_t)),
                     .columns = allocate(rows, terms * sizeof(uint32_t)),
                     .values = allocate(rows, terms * sizeof(double)),
                     .clusters = study->cluster.codes ? allocate(rows, sizeof(uint32_t)) : NULL,
                     .cluster_count = study->cluster.texts.count};
    for (uint32_t i = 0; i < study->by.documents; i++) {
        if (study->by.codes[i] == NO_NAME)
            continue;
        if (design.clusters)
            design.clusters[design.rows] = study->cluster.codes[i];
        design.documents[design.rows++] = i;
    }
    return design;
}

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

Model model_new(const Study *study, bool is_trend, uint32_t reference) {
    Model model = {empty_design(study, 1 + is_trend + study->adjusted_count), .unit = 1};
    size_t term = 0;
    add_group(&model.design, term++, is_trend ? NULL : &study->by);
    if (is_trend) {
        const Variable *by = &study->by;
        model.unit = add_quantity(&model.design, term++, by);
        note("slopes are for each %s of '%.60s', which runs from %.60s to %.60s",
             by->scale == SCALE_DATES ? "year" : "unit", by->name, names_text(&by->texts, 0),
             names_text(&by->texts, by->texts.count - 1));
    }
    for (size_t i = 0; i < study->adjusted_count; i++) {
        const Variable *variable = &study->adjusted[i];
        if (is_quantity(variable)) {
            add_quantity(&model.design, term++, variable);
            note(
                "adjusting for '%.60s' by a straight line; 'factor(%.60s)' would take it as groups",
                variable->name, variable->name);
        } else {
            add_group(&model.design, term++, variable);
            note("adjusting for '%.60s' as %zu group%s", variable->name, variable->texts.count,
                 plural(variable->texts.count));
        }
    }
    model.contrasts = is_trend ? matrix_new(1, model.design.width)
                               : level_contrasts(&model.design, study->by.texts.count, reference);
    if (is_trend)
        model.contrasts.values[1] = 1;
    return model;
}

void model_free(Model *model) {
    Design *design = &model->design;
    void *const arrays[] = {design->documents, design->columns, design->values, design->clusters};
    for (size_t i = 0; i < COUNT_OF(arrays); i++)
        free(arrays[i]);
    matrix_free(&model->contrasts);
}
