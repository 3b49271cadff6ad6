// How a token becomes words.
#ifndef TTS_TEXT_WORD_RULES_H
#define TTS_TEXT_WORD_RULES_H

#include "base/names.h"

// Shared by all threads, and not changed once made.
typedef struct {
    bool prose;           // cut at punctuation and drop numbers
    bool folds;           // the case: in prose, and for a stemmer, which knows only small letters
    Names stop_words;     // spelled as the words are just before stemming
    const char *language; // of the stemmer, or NULL
} WordRules;

// `stop` is "none", "english", a file of words, or NULL for English in prose and none otherwise.
WordRules word_rules_new(bool prose, const char *stop, const char *language);
void word_rules_free(WordRules *rules);

// What a token can yield: words, things dropped, and signs that the text is not what it was
// taken for. Only a word comes with its text.
typedef enum {
    PIECE_WORD,
    PIECE_STOP_WORD,
    PIECE_NUMBER,
    SIGN_OF_PROSE,
    SIGN_OF_UNSEGMENTED
} PieceKind;
typedef void PieceSink(void *context, PieceKind kind, const char *word, size_t length);

// Applies the rules for one thread.
typedef struct WordSplitter WordSplitter;
WordSplitter *word_splitter_new(const WordRules *rules);
void word_splitter_free(WordSplitter *splitter);

// `token` is valid UTF-8.
void split_token(WordSplitter *splitter, const char *token, size_t length, PieceSink *sink,
                 void *context);

#endif
