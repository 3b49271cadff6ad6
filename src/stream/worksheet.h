// The cells of one sheet of a workbook.
#ifndef TTS_STREAM_WORKSHEET_H
#define TTS_STREAM_WORKSHEET_H

#include "stream/workbook.h"

// The sheet as CSV, or NULL if it has no data. An error such as #N/A is spelled as Excel shows it,
// unless `blanks_errors`.
Input *worksheet_as_csv(const Workbook *book, const Sheet *sheet, bool blanks_errors);

// Reads only as far as the first cell that holds something.
bool worksheet_has_data(const Workbook *book, const Sheet *sheet);

#endif
