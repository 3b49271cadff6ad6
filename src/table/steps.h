// Gathers a variable's numbers or dates into ranges of a round width, for --step.
#ifndef TTS_TABLE_STEPS_H
#define TTS_TABLE_STEPS_H

#include "table/variable.h"

// What a step, which may be NULL, asks of its column.
ColumnUse use_for_step(const char *step);

// Replaces each quantity with the start of its range. `step` is a width or, for dates, a unit of
// the calendar or a number of years. With NULL, a step is chosen if there are too many distinct
// values to serve as groups. The variable must be sorted, and stays so.
void variable_gather(Variable *variable, const char *step);

#endif
