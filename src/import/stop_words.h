// Takes words out of a matrix, whose columns must be its words by now, and have their names.
#ifndef TTS_IMPORT_STOP_WORDS_H
#define TTS_IMPORT_STOP_WORDS_H

#include "import/grid.h"

// Those of --stop.
void drop_stop_words(Grid *grid);

// Those that the run of --like did not keep.
void drop_unlisted_words(Grid *grid);

#endif
