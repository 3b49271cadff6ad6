// One column of metadata, as a value for each document.
#ifndef TTS_TABLE_VARIABLE_H
#define TTS_TABLE_VARIABLE_H

#include "table/metadata.h"
#include "table/values.h"

typedef struct {
    char *name;
    Names texts;    // the distinct values
    double *values; // of each text, as read_quantities gives them
    Scale scale;
    uint32_t *codes; // each document's text, or NO_NAME if it has no row or a missing value
    size_t documents;
} Variable;

// It is an error if two rows give one document different values.
Variable variable_read(const MetadataTable *metadata, const char *column, const Names *documents);
void variable_free(Variable *variable);

static inline bool is_quantity(const Variable *variable) {
    return variable->scale == SCALE_NUMBERS || variable->scale == SCALE_DATES;
}

// A text as a number, with dates in years.
double variable_position(const Variable *variable, uint32_t code);

// Stops with an error that shows why the variable is no quantity, and names the `option` that
// wanted one.
void require_quantity(const Variable *variable, const char *option);

// Keeps only the texts that some document has, in their natural order: quantities by their value,
// and others so that "day2" comes before "day10". Equal quantities, as 1 and 1.0, become one.
void variable_sort(Variable *variable);

// Replaces each quantity with the start of its range. `step` is a width or, for dates, day, month,
// year or a number of years. With NULL, a step is chosen if there are too many distinct values to
// serve as groups. The variable must be sorted, and stays so.
void variable_gather(Variable *variable, const char *step);

#endif
