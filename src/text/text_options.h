// The flags that say how to read text, shared by tts-vocab and tts-count.
#ifndef TTS_TEXT_TEXT_OPTIONS_H
#define TTS_TEXT_TEXT_OPTIONS_H

#include "base/options.h"

typedef struct {
    bool raw, mallet, no_header, as_lines;
    const char *stop, *stem, *encoding, *id_column, *delimiter, *quote, *sheet;
    TextList columns;
    Option table[13];
} TextOptions;

// A table of options, to splice in as a group, whose targets are in `options`.
const Option *text_option_table(TextOptions *options);
void text_options_free(TextOptions *options);

#endif
