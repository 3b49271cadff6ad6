// Writes what a file says of its documents, as a table keyed by their names.
#ifndef TTS_IMPORT_META_OUT_H
#define TTS_IMPORT_META_OUT_H

#include "import/grid.h"
#include "stream/output.h"

// Where the file says nothing, the table is only its header, "doc".
void write_document_facts(Output *output, Axis *documents);

#endif
