// The flags that say how to read text, shared by tts-vocab and tts-count.
#ifndef TTS_TEXT_SOURCES_OPTIONS_H
#define TTS_TEXT_SOURCES_OPTIONS_H

#include "base/options.h"
#include "format/like.h"

typedef struct {
    bool raw, mallet, no_header, as_lines;
    const char *stop, *stem, *encoding, *id_column, *delimiter, *quote, *sheet;
    TextList columns;
    bool phrases;
    size_t phrase_count;     // 0 unless given
    double phrase_threshold; // the same

    Like like;               // the option sets only its `run`; follow_run sets the rest, and these
    bool follows_stop_words; // they are the run's
    int prose_edition;       // of the rules that cut the run, or 0 for the latest
    Option table[17];
} TextOptions;

// A table of options, to splice in as a group, whose targets are in `options`.
const Option *text_option_table(TextOptions *options);
void text_options_free(TextOptions *options);

// The values given, or the defaults, which are gensim's.
size_t phrase_count(const TextOptions *options);
double phrase_threshold(const TextOptions *options);

#endif
