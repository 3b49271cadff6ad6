// One column of metadata, as a value for each document.
#ifndef TTS_TABLE_VARIABLE_H
#define TTS_TABLE_VARIABLE_H

#include "table/metadata.h"

typedef struct {
    char *name;
    Names texts;     // the distinct values
    ColumnType type; // which has each text's value
    uint32_t *codes; // each document's text, or NO_NAME if it has no row or a missing value
    size_t documents;
} Variable;

// It is an error if two rows give one document different values.
Variable variable_read(const MetadataTable *metadata, const char *column, const Names *documents,
                       ColumnUse use);
void variable_free(Variable *variable);

static inline bool is_quantity(const Variable *variable) {
    return variable->type.scale != SCALE_TEXT;
}

// Call it before a line is fitted along a quantity. It warns of any doubt about the values.
void variable_prepare_line(Variable *variable);

// A text as a number, with dates in years.
double variable_position(const Variable *variable, uint32_t code);

// Stops with an error that shows why the variable is no quantity, and names the `option` that
// wanted one.
void require_quantity(const Variable *variable, const char *option);

// Keeps only the texts that some document has, in their natural order: quantities by their value,
// and others so that "day2" comes before "day10". Those that are_one_level become one.
void variable_sort(Variable *variable);

// For a sorted variable whose texts are to be groups. If two are equal as numbers, as the versions
// 1.1 and 1.10 are, it warns, and the variable becomes text.
void variable_keep_spellings(Variable *variable);

// Takes over new texts and their values. `codes` has the new code for each old one.
void variable_recode(Variable *variable, Names texts, double *values, const uint32_t *codes);

#endif
