// Reads new text as that of an earlier run was read: --like, for tts-vocab and tts-count.
#ifndef TTS_TEXT_LIKE_H
#define TTS_TEXT_LIKE_H

#include "text/sources/options.h"
#include "text/tokens/word_rules.h"

// If --like was given, opens the run, and sets the options that were not given as it had them.
// `table` is the tool's whole table of options.
void follow_run(TextOptions *options, Invocation *call, const Option *table);

WordRules word_rules_for(const TextOptions *options);

// Records what the command does not tell of the rules, for a later --like.
void record_word_rules(const WordRules *rules, const TextOptions *options, StreamHeader *header);

#endif
