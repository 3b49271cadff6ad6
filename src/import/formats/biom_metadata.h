// What BIOM says of its observations and samples, in JSON.
#ifndef TTS_IMPORT_FORMATS_BIOM_METADATA_H
#define TTS_IMPORT_FORMATS_BIOM_METADATA_H

#include "import/grid/grid.h"

// Version 1's "rows" or "columns": a list of objects, each with an "id" and its "metadata".
void read_biom_entries(Field json, const char *key, Axis *axis, const char *source);

// Version 2.0's list of metadata alone.
void read_biom_metadata(Field json, Annotations *annotations, const char *source);

#endif
