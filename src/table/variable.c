#include "table/variable.h"

#include <math.h>

#include "base/error.h"
#include "table/values.h"

Variable variable_read(const MetadataTable *metadata, const char *column, const Names *documents,
                       ColumnUse use) {
    const SmallTable *table = &metadata->table;
    size_t position = metadata_column(metadata, column);
    Variable variable = {metadata_column_title(metadata, position), .documents = documents->count,
                         .codes = allocate(documents->count, sizeof *variable.codes)};
    memset(variable.codes, 0xff, documents->count * sizeof *variable.codes); // NO_NAME
    for (size_t row = 0; row < table->rows; row++) {
        Field cell = small_table_cell(table, row, position);
        uint32_t document = metadata->documents[row];
        if (document == NO_NAME || is_missing(cell))
            continue;
        uint32_t code = names_add(&variable.texts, cell.text, cell.length),
                 earlier = variable.codes[document];
        if (earlier != NO_NAME && earlier != code)
            fail("%s gives '%.60s' two values of '%.60s': '%.60s' and '%.60s'; keep one row for "
                 "each document",
                 table->path, names_text(documents, document), variable.name,
                 names_text(&variable.texts, earlier), cell.text);
        variable.codes[document] = code;
    }
    if (!variable.texts.count)
        fail("%s has no value of '%.60s' for any document", table->path, variable.name);
    variable.type = metadata_column_type(metadata, position, &variable.texts, use);
    if (!is_quantity(&variable))
        warn_of_similar_labels(&variable.texts, table->path);
    for (size_t i = 0; is_quantity(&variable) && i < documents->count; i++)
        if (variable.codes[i] != NO_NAME && isnan(variable.type.values[variable.codes[i]]))
            variable.codes[i] = NO_NAME;
    return variable;
}

void variable_free(Variable *variable) {
    names_free(&variable->texts);
    column_type_free(&variable->type);
    free(variable->name);
    free(variable->codes);
}

void variable_prepare_line(Variable *variable) {
    ColumnType *type = &variable->type;
    announce_doubt(type);
    if (type->scale == SCALE_DATES && type->longest > 1.5 * fmax(type->shortest, 1))
        warning("'%.60s' has dates that lack a day or a month which others have, and each counts "
                "for its first",
                variable->name);
}

double variable_position(const Variable *variable, uint32_t code) {
    double value = variable->type.values[code];
    return variable->type.scale == SCALE_DATES ? years_of_days(value) : value;
}

void require_quantity(const Variable *variable, const char *option) {
    if (is_quantity(variable))
        return;
    const Names *texts = &variable->texts;
    size_t odd = 0;
    while (odd < texts->count &&
           (!isnan(variable->type.values[odd]) || is_unknown(names_text(texts, odd))))
        odd++;
    if (odd == texts->count && variable->type.is_undecided)
        fail_undecided(variable->name, names_text(texts, 0));
    fail("%s needs numbers, or dates that are all written in one way, and '%.60s' has '%.60s'",
         option, variable->name, names_text(texts, odd < texts->count ? odd : 0));
}

static int compare_codes(const void *left, const void *right, void *context) {
    const Variable *variable = context;
    const double *values = variable->type.values;
    uint32_t a = *(const uint32_t *)left, b = *(const uint32_t *)right;
    if (is_quantity(variable) && values[a] != values[b])
        return values[a] < values[b] ? -1 : 1;
    return strverscmp(names_text(&variable->texts, a), names_text(&variable->texts, b));
}

void variable_recode(Variable *variable, Names texts, double *values, const uint32_t *codes) {
    for (size_t i = 0; i < variable->documents; i++)
        if (variable->codes[i] != NO_NAME)
            variable->codes[i] = codes[variable->codes[i]];
    names_free(&variable->texts);
    free(variable->type.values);
    variable->texts = texts;
    variable->type.values = values;
}

void variable_sort(Variable *variable) {
    size_t total = variable->texts.count, count = 0;
    uint32_t *order = allocate(total, sizeof *order), *renamed = allocate(total, sizeof *renamed);
    for (size_t i = 0; i < variable->documents; i++)
        if (variable->codes[i] != NO_NAME && !renamed[variable->codes[i]]++)
            order[count++] = variable->codes[i];
    qsort_r(order, count, sizeof *order, compare_codes, variable);
    Names texts = {0};
    double *values = allocate(count, sizeof *values);
    for (size_t i = 0; i < count; i++) {
        double value = variable->type.values[order[i]];
        if (!i || !is_quantity(variable) || value != values[texts.count - 1] ||
            !are_one_level(&variable->type, names_text(&texts, texts.count - 1),
                           names_text(&variable->texts, order[i])))
            values[names_add_from(&texts, &variable->texts, order[i])] = value;
        renamed[order[i]] = (uint32_t)texts.count - 1;
    }
    variable_recode(variable, texts, values, renamed);
    free(order);
    free(renamed);
}

void variable_keep_spellings(Variable *variable) {
    const double *values = variable->type.values;
    for (size_t i = 1; variable->type.scale == SCALE_NUMBERS && i < variable->texts.count; i++)
        if (values[i] == values[i - 1]) {
            warning("'%.60s' has both '%.60s' and '%.60s', which are kept as two levels; to make "
                    "them one give --meta-type '%.60s=number'",
                    variable->name, names_text(&variable->texts, i - 1),
                    names_text(&variable->texts, i), variable->name);
            variable->type.scale = SCALE_TEXT;
            variable_sort(variable);
        }
}
