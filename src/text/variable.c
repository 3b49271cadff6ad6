#include "text/variable.h"

#include <math.h>

#include "base/error.h"

static char *column_title(const SmallTable *table, size_t column) {
    Buffer title = {0};
    if (table->header && table->header[column].length)
        buffer_add_text(&title, table->header[column].text);
    else
        buffer_format(&title, "column %zu", column + 1);
    return buffer_text(&title);
}

Variable variable_read(const DocumentTable *metadata, const char *column, const Names *documents) {
    const SmallTable *table = &metadata->table;
    size_t position = document_table_column(metadata, column);
    Variable variable = {column_title(table, position), .documents = documents->count,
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
    variable.values = allocate(variable.texts.count, sizeof *variable.values);
    variable.scale = read_quantities(&variable.texts, table->delimiter, variable.values);
    if (!is_quantity(&variable))
        doubt_spellings(&variable.texts, table->path);
    for (size_t i = 0; is_quantity(&variable) && i < documents->count; i++)
        if (variable.codes[i] != NO_NAME && isnan(variable.values[variable.codes[i]]))
            variable.codes[i] = NO_NAME;
    return variable;
}

void variable_free(Variable *variable) {
    names_free(&variable->texts);
    free(variable->name);
    free(variable->values);
    free(variable->codes);
}

double variable_position(const Variable *variable, uint32_t code) {
    double value = variable->values[code];
    return variable->scale == SCALE_DATES ? years_of_days(value) : value;
}

void require_quantity(const Variable *variable, const char *option) {
    if (is_quantity(variable))
        return;
    const Names *texts = &variable->texts;
    if (variable->scale == SCALE_AMBIGUOUS_DATES)
        fail("'%.60s' has dates such as '%.60s', where the day could come first or the month; "
             "write them as YYYY-MM-DD",
             variable->name, names_text(texts, 0));
    size_t odd = 0;
    while (odd + 1 < texts->count &&
           (!isnan(variable->values[odd]) || is_unknown(names_text(texts, odd))))
        odd++;
    fail("%s needs numbers, or dates that are all written in one way, and '%.60s' has '%.60s'",
         option, variable->name, names_text(texts, odd));
}

static int compare_codes(const void *left, const void *right, void *context) {
    const Variable *variable = context;
    uint32_t a = *(const uint32_t *)left, b = *(const uint32_t *)right;
    if (is_quantity(variable) && variable->values[a] != variable->values[b])
        return variable->values[a] < variable->values[b] ? -1 : 1;
    return strverscmp(names_text(&variable->texts, a), names_text(&variable->texts, b));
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
        double value = variable->values[order[i]];
        if (!i || !is_quantity(variable) || value != values[texts.count - 1])
            values[names_add_from(&texts, &variable->texts, order[i])] = value;
        renamed[order[i]] = (uint32_t)texts.count - 1;
    }
    for (size_t i = 0; i < variable->documents; i++)
        if (variable->codes[i] != NO_NAME)
            variable->codes[i] = renamed[variable->codes[i]];
    names_free(&variable->texts);
    free(variable->values);
    variable->texts = texts;
    variable->values = values;
    free(order);
    free(renamed);
}
