// A table of ours that has lost its # lines is read like any other, but for the escapes in its
// names.
#ifndef TTS_IMPORT_OWN_ESCAPES_H
#define TTS_IMPORT_OWN_ESCAPES_H

#include "import/grid.h"

// For a table with tabs. Undoes the escapes if every backslash in the names is one of ours, and
// either the header is ours or some escape is one that no word would hold by chance.
void undo_own_escapes(Grid *grid, bool has_our_header);

#endif
