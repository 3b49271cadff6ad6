// What the first records of a table are.
#ifndef TTS_IMPORT_TABLE_HEAD_H
#define TTS_IMPORT_TABLE_HEAD_H

#include "import/import_options.h"
#include "stream/csv.h"

// Whether the current record is the header of that tool's format.
bool is_mothur_header(const CsvReader *csv);
bool is_biom_header(const CsvReader *csv);
bool is_featurecounts_header(const CsvReader *csv);

// Whether a column with this head would hold names, or an index that pandas or R added.
bool is_name_corner(Field head);
bool is_index_corner(Field head);

// Whether the current record names the columns. Stops where only the user can say.
bool is_header(const CsvReader *csv, const ImportOptions *options);

// The first column from `from` on that is headed as names are, if the row below has its first
// text there; otherwise SIZE_MAX.
size_t find_late_names(const CsvReader *csv, size_t from);

// Moves from the upper rows of a header, as pivot tables have them, to the row that names each
// column. Returns whether there were any.
bool skip_upper_headers(CsvReader *csv);

#endif
