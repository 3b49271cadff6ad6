// Reads a column of metadata as numbers or as dates.
#ifndef TTS_TABLE_VALUES_H
#define TTS_TABLE_VALUES_H

#include <time.h>

#include "base/names.h"

typedef enum {
    SCALE_NONE, // some value is neither a number nor a date
    SCALE_NUMBERS,
    SCALE_DATES,
    SCALE_AMBIGUOUS_DATES // the day could come before the month or after it
} Scale;

// `texts` are the distinct values of a column, all of which decide how each is read. Fills `values`
// with numbers, or with days since 1970; a word for "unknown" among them becomes NaN. With
// SCALE_NONE, the values that are no numbers are NaN. `delimiter` is that of the table.
Scale read_quantities(const Names *texts, char delimiter, double *values);

// Whether the text is a word for "unknown".
bool is_unknown(const char *text);

struct tm date_of_days(double days);
double days_of_date(struct tm date);
double years_of_days(double days); // 1970.0 is the start of that year

#endif
