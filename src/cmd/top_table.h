// The table of top words, as tts-top and tts-refine write it.
#ifndef TTS_CMD_TOP_TABLE_H
#define TTS_CMD_TOP_TABLE_H

#include "evaluate/top_words.h"

enum { USUAL_TOP_WORDS = 10 };

// Writes a row for each topic with its `most` best words, or a row for each of those words.
void write_top_words(Output *output, const Topics *topics, int ranking, double lambda, size_t most,
                     bool row_a_word);

#endif
