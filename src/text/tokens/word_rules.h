// How a token becomes words: it is normalised, folded and cut at punctuation, its numbers and stop
// words are dropped, and the rest are stemmed.
#ifndef TTS_TEXT_TOKENS_WORD_RULES_H
#define TTS_TEXT_TOKENS_WORD_RULES_H

#include <stdbool.h>
#include <stddef.h>

#include "base/names.h"

// The editions of the rules for prose. Counts record which one made them, so that --like can cut
// new text into the same words. The full rules add those for addresses, HTML entities, elisions
// and scripts without spaces. The third edition adds those for tags, attachments, hyphens at line
// ends and the width of letters.
typedef enum {
    PLAIN_PROSE = 1,
    FULL_PROSE,
    CLEANED_PROSE,
    LATEST_PROSE = CLEANED_PROSE
} ProseEdition;

// Shared by all threads, and not changed while they work.
typedef struct {
    bool prose;           // cut at punctuation and drop numbers
    bool folds;           // the case: in prose, and for a stemmer, which knows only small letters
    Names stop_words;     // spelled as the words are just before stemming
    const char *language; // of the stemmer, or NULL
    ProseEdition edition;
    bool has_stop_language; // some of the stop words are from a list of ours
    const char *stop_files; // the value of --stop if it names files alone, or NULL
    bool marks_breaks;      // punctuation yields a piece, so that no phrase reaches across it
} WordRules;

// Whether the rules of that edition apply.
static inline bool has_prose_rules(const WordRules *rules, ProseEdition edition) {
    return rules->prose && rules->edition >= edition;
}

// `stop` is the value of --stop, or NULL for English in prose and none otherwise.
WordRules word_rules_new(bool prose, const char *stop, const char *language);
void word_rules_free(WordRules *rules);

void add_stop_lists(WordRules *rules, const char *stop); // `stop` is as above
void add_stop_words(WordRules *rules, const char *text);

// What a token can yield. Only a word comes with its text. The last two come beside a word, and
// show that the text may need --raw.
typedef enum {
    PIECE_WORD,
    PIECE_STOP_WORD,
    PIECE_NUMBER,
    PIECE_BREAK,      // punctuation, if the rules mark breaks
    PIECE_PUNCTUATED, // the word ends in a comma or a full stop
    PIECE_UNSEGMENTED // the word is a long run of a script without spaces
} PieceKind;
typedef void PieceSink(void *context, PieceKind kind, const char *word, size_t length);

// Cuts and spells a short text by the rules, but neither stops nor stems its words.
void split_text(const WordRules *rules, const char *text, PieceSink *sink, void *context);

// Applies the rules for one thread.
typedef struct WordSplitter WordSplitter;
WordSplitter *word_splitter_new(const WordRules *rules);
void word_splitter_free(WordSplitter *splitter);

// `token` is valid UTF-8.
void split_token(WordSplitter *splitter, const char *token, size_t length, PieceSink *sink,
                 void *context);

#endif
