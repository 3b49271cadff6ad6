// Takes the words of --stop out of a matrix.
#ifndef TTS_IMPORT_STOP_WORDS_H
#define TTS_IMPORT_STOP_WORDS_H

#include "import/grid.h"

// The grid's columns must be its words by now, and have their names.
void drop_stop_words(Grid *grid);

#endif
