// A sheet of an Excel workbook (xlsx), as the CSV that Excel would save: UTF-8 with a byte-order
// mark, commas, and double quotes where they are needed. Row N of the sheet is record N.
#ifndef TTS_TABLE_XLSX_H
#define TTS_TABLE_XLSX_H

#include "io/bytes.h"

bool is_workbook(const Input *input);

// Takes the workbook over. `sheet` is a name or a number from 1, or NULL for the first visible
// sheet that has data; a note then names the others.
Input *xlsx_sheet(Input *workbook, const char *sheet);

// The same, but a cell that holds an error such as #N/A is blank, lest it be taken for a word.
Input *xlsx_sheet_of_texts(Input *workbook, const char *sheet);

// The same again, for a sheet that the user picks with --meta-sheet.
Input *xlsx_sheet_of_metadata(Input *workbook, const char *sheet);

// Takes the input over. Returns its first sheet if it is a workbook, and otherwise the input
// itself.
Input *sheet_if_workbook(Input *input);

#endif
