#include "text/tokens/word_rules.h"

#include <ctype.h>
#include <libstemmer.h>

#include "base/buffer.h"
#include "base/error.h"
#include "base/options.h"
#include "base/utf8.h"
#include "format/vocabulary.h"
#include "io/lines.h"
#include "text/tokens/characters.h"
#include "text/tokens/scan.h"
#include "text/tokens/stop_words.h"

// French and Italian join a small word to the next with an apostrophe: l'état, dell'arte.

static const char ELIDED[] = "c|d|j|l|m|n|s|t|qu|jusqu|lorsqu|puisqu|quoiqu|quelqu|"
                             "v|ch|gl|un|all|coll|dall|dell|nell|sull|quest|quell|quant|tutt|senz|"
                             "anch|nessun|ciascun|com|cos|dov|bell|buon|mezz|sant";

// Only a vowel or an h can follow. That spares English, whose endings are 's, 't, 'd, 'll and such.
static bool begins_with_vowel(const char *word, size_t length) {
    if (*word == 'y') // n'y and d'Yves, but not d'you
        return length != 3 || strncmp(word, "you", 3) != 0;
    return (unsigned char)*word >= 0x80 || strchr("aeiouh", *word);
}

// The length of the elided word that `word` begins with, without its apostrophe, or 0. The word is
// folded.
static size_t elided_length(const char *word, size_t length) {
    char head[sizeof "ciascun"] = "";
    const char *mark = memchr(word, '\'', smaller(length, sizeof head));
    if (!mark)
        return 0;
    size_t size = (size_t)(mark - word);
    memcpy(head, word, size);
    return begins_with_vowel(mark + 1, length - size - 1) && choice_position(ELIDED, head) >= 0
               ? size
               : 0;
}

// Whether a token, as it was written, is a name such as D'Arcy, which is one word.
static bool is_name_with_apostrophe(const char *token, size_t length) {
    size_t at = length > 5 && memcmp(token, "D’", 4) == 0 ? 4 : 2;
    return length > at + 1 && (at == 4 || memcmp(token, "D'", 2) == 0) &&
           isupper((unsigned char)token[at]) && islower((unsigned char)token[at + 1]);
}

// Words of these scripts are seldom longer; text with no spaces makes runs that are.
enum { LONGEST_SEGMENTED = 8, LONGEST_NUMBER_SUFFIX = 2 };

struct WordSplitter {
    const WordRules *rules;
    struct sb_stemmer *stemmer;
    Buffer normal;
    bool cuts_elisions; // in the current token
    PieceSink *sink;
    void *context;
};

static _Noreturn void fail_unknown_language(const char *language) {
    Buffer known = {0};
    for (const char **name = sb_stemmer_list(); *name; name++)
        buffer_format(&known, " %s", *name);
    fail_usage("--stem knows no language '%s'; it knows:%s", language, buffer_text(&known));
}

WordSplitter *word_splitter_new(const WordRules *rules) {
    WordSplitter *splitter = allocate(1, sizeof *splitter);
    splitter->rules = rules;
    if (rules->language && !(splitter->stemmer = sb_stemmer_new(rules->language, "UTF_8")))
        fail_unknown_language(rules->language);
    return splitter;
}

void word_splitter_free(WordSplitter *splitter) {
    if (splitter->stemmer)
        sb_stemmer_delete(splitter->stemmer);
    buffer_free(&splitter->normal);
    free(splitter);
}

static void signal_piece(const WordSplitter *splitter, PieceKind kind) {
    splitter->sink(splitter->context, kind, NULL, 0);
}

static bool is_stop_word(const WordSplitter *splitter, const char *word, size_t length) {
    return names_find(&splitter->rules->stop_words, word, length) != NO_NAME;
}

static void emit_word(const WordSplitter *splitter, const char *word, size_t length) {
    if (is_stop_word(splitter, word, length)) {
        signal_piece(splitter, PIECE_STOP_WORD);
        return;
    }
    if (length > 2 * (size_t)LONGEST_SEGMENTED && !cuts_fully(splitter->rules) &&
        unspaced_letters(word, length) > LONGEST_SEGMENTED)
        signal_piece(splitter, SIGN_OF_UNSEGMENTED);
    if (splitter->stemmer) {
        const sb_symbol *stem =
            sb_stemmer_stem(splitter->stemmer, (const sb_symbol *)word, (int)length);
        if (!stem)
            fail("out of memory for stemming");
        if (sb_stemmer_length(splitter->stemmer) > 0) {
            word = (const char *)stem;
            length = (size_t)sb_stemmer_length(splitter->stemmer);
        }
    }
    splitter->sink(splitter->context, PIECE_WORD, word, length);
}

static void signal_break(const WordSplitter *splitter) {
    if (splitter->rules->marks_breaks)
        signal_piece(splitter, PIECE_BREAK);
}

// In tokenized text punctuation is a word, or the end of one, and yet it ends a phrase.
static void emit_token(const WordSplitter *splitter, const char *token, size_t length) {
    bool is_mark = splitter->rules->marks_breaks && !has_letter_or_digit(token, length);
    if (is_mark)
        signal_break(splitter);
    emit_word(splitter, token, length);
    if (is_mark || (splitter->rules->marks_breaks && strchr(".,;:!?", token[length - 1])))
        signal_break(splitter);
}

// Tokenized text: only white space beyond ASCII is left to cut at.
static void split_at_spaces(const WordSplitter *splitter, const char *text, size_t size) {
    size_t start = 0;
    for (size_t at = 0, step; at < size; at += step) {
        if (classify(text + at, &step) != CHARACTER_SPACE)
            continue;
        if (at > start)
            emit_token(splitter, text + start, at - start);
        start = at + step;
    }
    if (size > start)
        emit_token(splitter, text + start, size - start);
    if (size > 3 && strchr(",.", text[size - 1]) && islower((unsigned char)text[size - 2]))
        signal_piece(splitter, SIGN_OF_PROSE);
}

// Digits with at most a short suffix, as in 21st, 1980s and 600m, are a number; mp3 is a word.
static bool is_number(const char *word, size_t size) {
    size_t letters = 0, step;
    bool starts_with_digit = classify(word, &step) == CHARACTER_DIGIT;
    for (size_t at = 0; starts_with_digit && at < size; at += step)
        letters += classify(word + at, &step) == CHARACTER_LETTER;
    return starts_with_digit && letters <= LONGEST_NUMBER_SUFFIX;
}

// A word is letters, digits and marks, and may have single apostrophes inside.
static size_t word_length(const char *text) {
    size_t at = 0;
    for (size_t step;; at += step) {
        CharacterClass class = classify(text + at, &step);
        size_t next_step;
        if (class == CHARACTER_LETTER || class == CHARACTER_DIGIT ||
            (at && class == CHARACTER_MARK))
            continue;
        if (!at || text[at] != '\'' || classify(text + at + 1, &next_step) != CHARACTER_LETTER)
            return at;
    }
}

static void emit_prose_word(const WordSplitter *splitter, const char *word, size_t length) {
    for (size_t elided; splitter->cuts_elisions && (elided = elided_length(word, length));) {
        emit_word(splitter, word, elided);
        word += elided + 1;
        length -= elided + 1;
    }
    emit_word(splitter, word, length);
}

static void split_prose(const WordSplitter *splitter, const char *text, size_t size) {
    for (size_t at = 0, length; at < size; at += length) {
        length = word_length(text + at);
        if (length && is_number(text + at, length))
            signal_piece(splitter, PIECE_NUMBER);
        else if (length)
            emit_prose_word(splitter, text + at, length);
        else if (classify(text + at, &length) != CHARACTER_SPACE)
            signal_break(splitter);
    }
}

void split_token(WordSplitter *splitter, const char *token, size_t length, PieceSink *sink,
                 void *context) {
    Buffer *normal = &splitter->normal;
    splitter->sink = sink;
    splitter->context = context;
    splitter->cuts_elisions =
        cuts_fully(splitter->rules) && !is_name_with_apostrophe(token, length);
    normal->size = 0;
    (splitter->rules->folds ? add_folded : utf8_add_composed)(token, length, normal);
    (splitter->rules->prose ? split_prose : split_at_spaces)(splitter, buffer_text(normal),
                                                             normal->size);
}

static void add_stop_word(void *context, PieceKind kind, const char *word, size_t length) {
    if (kind == PIECE_WORD)
        names_add(context, word, length);
}

void add_words_of(const WordRules *rules, const char *text, PieceSink *sink, void *context) {
    WordRules spelling = {.prose = rules->prose, .folds = rules->folds, .edition = rules->edition};
    WordSplitter *splitter = word_splitter_new(&spelling);
    Buffer padded = {0};
    buffer_add_text(&padded, text);
    memset(buffer_room(&padded, CHUNK_PADDING), 0, CHUNK_PADDING);
    Scanner scanner = {padded.bytes, 0, padded.size, rules->prose, CPU_PORTABLE};
    uint32_t edges[2 * NAMES_BATCH];
    for (size_t count; (count = scan_tokens(&scanner, edges, NAMES_BATCH));)
        for (size_t i = 0; i < 2 * count; i += 2)
            split_token(splitter, text + edges[i], edges[i + 1] - edges[i], sink, context);
    buffer_free(&padded);
    word_splitter_free(splitter);
}

// Stop words are cut and spelled as the text will be, so that "The" in a list stops "the".
void add_stop_words(WordRules *rules, const char *text) {
    add_words_of(rules, text, add_stop_word, &rules->stop_words);
}

static void add_stop_file(WordRules *rules, const char *path) {
    Buffer text = {0};
    require_stop_file(path);
    read_stop_list(path, &text);
    for (size_t at = 0; at < text.size; at++)
        if (!text.bytes[at])
            text.bytes[at] = '\n';
    add_stop_words(rules, buffer_text(&text));
    buffer_free(&text);
}

void add_stop_lists(WordRules *rules, const char *stop) {
    TextList names = {0};
    char *spelling = split_stop_option(stop ? stop : rules->prose ? "english" : "none", &names);
    for (size_t i = 0; i < names.count; i++) {
        const StopList *list = stop_list_named(names.items[i]);
        if (list)
            add_stop_words(rules, list->words);
        else
            add_stop_file(rules, names.items[i]);
        rules->has_stop_language |= list != NULL;
    }
    free(names.items);
    free(spelling);
}

WordRules word_rules_new(bool prose, const char *stop, const char *language) {
    WordRules rules = {prose, .folds = prose || language, .language = language,
                       .edition = FULL_PROSE};
    add_stop_lists(&rules, stop);
    word_splitter_free(word_splitter_new(&rules)); // an unknown language is refused here
    return rules;
}

void word_rules_free(WordRules *rules) {
    names_free(&rules->stop_words);
}
