#include "text/tokens/word_rules.h"

#include <ctype.h>
#include <libstemmer.h>
#include <utf8proc.h>

#include "base/error.h"
#include "base/options.h"
#include "base/utf8.h"
#include "io/lines.h"
#include "text/tokens/scan.h"
#include "text/tokens/segmenter.h"
#include "text/tokens/stop_words.h"
#include "text/tokens/typesetting.h"

// What Unicode says of a character, as far as finding words needs it.
typedef enum {
    CHARACTER_OTHER,
    CHARACTER_SPACE,
    CHARACTER_LETTER,
    CHARACTER_DIGIT,
    CHARACTER_MARK
} CharacterClass;

enum {
    NEXT_LINE = 0x85,
    ZERO_WIDTH_SPACE = 0x200b,
    NON_JOINER = 0x200c,
    JOINER = 0x200d,
    ZERO_WIDTH_NO_BREAK_SPACE = 0xfeff,
};

static CharacterClass classify_beyond_ascii(const char *text, size_t *length) {
    int32_t point = utf8_decode(text, length);
    // A byte-order mark in mid-file comes from joining files with cat.
    if (point == NEXT_LINE || point == ZERO_WIDTH_NO_BREAK_SPACE || point == ZERO_WIDTH_SPACE)
        return CHARACTER_SPACE;
    if (point == NON_JOINER || point == JOINER)
        return CHARACTER_MARK; // part of Persian spelling
    utf8proc_category_t category = utf8proc_category(point);
    if (category >= UTF8PROC_CATEGORY_LU && category <= UTF8PROC_CATEGORY_LO)
        return CHARACTER_LETTER;
    if (category >= UTF8PROC_CATEGORY_MN && category <= UTF8PROC_CATEGORY_ME)
        return CHARACTER_MARK;
    if (category >= UTF8PROC_CATEGORY_ZS && category <= UTF8PROC_CATEGORY_ZP)
        return CHARACTER_SPACE;
    return category == UTF8PROC_CATEGORY_ND ? CHARACTER_DIGIT : CHARACTER_OTHER;
}

// The class of the character at `text`, and its length in bytes. The scanner has already cut at
// ASCII white space.
static inline CharacterClass classify(const char *text, size_t *length) {
    unsigned byte = (unsigned char)*text;
    if (byte >= 0x80)
        return classify_beyond_ascii(text, length);
    *length = 1;
    return (byte | 0x20) - 'a' < 26 ? CHARACTER_LETTER
           : byte - '0' < 10        ? CHARACTER_DIGIT
                                    : CHARACTER_OTHER;
}

static bool has_letter_or_digit(const char *text, size_t size) {
    for (size_t at = 0, step; at < size; at += step) {
        CharacterClass class = classify(text + at, &step);
        if (class == CHARACTER_LETTER || class == CHARACTER_DIGIT)
            return true;
    }
    return false;
}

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

// A word of Chinese, Japanese or Thai seldom has more letters. A run that has not been cut into
// words often does.
enum { LONGEST_SEGMENTED = 8 };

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

static void emit_kind(const WordSplitter *splitter, PieceKind kind) {
    splitter->sink(splitter->context, kind, NULL, 0);
}

static bool is_stop_word(const WordSplitter *splitter, const char *word, size_t length) {
    return names_find(&splitter->rules->stop_words, word, length) != NO_NAME;
}

static void emit_word(const WordSplitter *splitter, const char *word, size_t length) {
    if (is_stop_word(splitter, word, length)) {
        emit_kind(splitter, PIECE_STOP_WORD);
        return;
    }
    if (length > 2 * (size_t)LONGEST_SEGMENTED && !has_prose_rules(splitter->rules, FULL_PROSE) &&
        unspaced_letters(word, length) > LONGEST_SEGMENTED)
        emit_kind(splitter, PIECE_UNSEGMENTED);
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

static void emit_break(const WordSplitter *splitter) {
    if (splitter->rules->marks_breaks)
        emit_kind(splitter, PIECE_BREAK);
}

// In tokenized text punctuation is a word, or the end of one, and yet it ends a phrase.
static void emit_token(const WordSplitter *splitter, const char *token, size_t length) {
    bool is_mark = splitter->rules->marks_breaks && !has_letter_or_digit(token, length);
    if (is_mark)
        emit_break(splitter);
    emit_word(splitter, token, length);
    if (is_mark || (splitter->rules->marks_breaks && strchr(".,;:!?", token[length - 1])))
        emit_break(splitter);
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
        emit_kind(splitter, PIECE_PUNCTUATED);
}

// Digits with at most a short suffix, as in 21st, 1980s and 600m, are a number; mp3 is a word.
static bool is_number(const char *word, size_t size) {
    enum { LONGEST_NUMBER_SUFFIX = 2 };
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
            emit_kind(splitter, PIECE_NUMBER);
        else if (length)
            emit_prose_word(splitter, text + at, length);
        else if (classify(text + at, &length) != CHARACTER_SPACE)
            emit_break(splitter);
    }
}

void split_token(WordSplitter *splitter, const char *token, size_t length, PieceSink *sink,
                 void *context) {
    Buffer *normal = &splitter->normal;
    splitter->sink = sink;
    splitter->context = context;
    splitter->cuts_elisions =
        has_prose_rules(splitter->rules, FULL_PROSE) && !is_name_with_apostrophe(token, length);
    normal->size = 0;
    (splitter->rules->folds ? utf8_add_folded : utf8_add_composed)(token, length, normal);
    (splitter->rules->prose ? split_prose : split_at_spaces)(splitter, buffer_text(normal),
                                                             normal->size);
}

void split_text(const WordRules *rules, const char *text, PieceSink *sink, void *context) {
    WordRules spelling = {.prose = rules->prose, .folds = rules->folds, .edition = rules->edition};
    WordSplitter *splitter = word_splitter_new(&spelling);
    Buffer padded = {0};
    Rewrite whole = {text, text + strlen(text), text, &padded};
    if (has_prose_rules(rules, CLEANED_PROSE))
        give_usual_width(&whole);
    buffer_add_text(&padded, whole.copied);
    buffer_pad(&padded, CHUNK_PADDING);
    Scanner scanner = {padded.bytes, 0, padded.size, rules->prose, CPU_PORTABLE};
    uint32_t edges[2 * NAMES_BATCH];
    for (size_t count; (count = scan_tokens(&scanner, edges, NAMES_BATCH));)
        for (size_t i = 0; i < 2 * count; i += 2)
            split_token(splitter, padded.bytes + edges[i], edges[i + 1] - edges[i], sink, context);
    buffer_free(&padded);
    word_splitter_free(splitter);
}

static void add_stop_word(void *stop_words, PieceKind kind, const char *word, size_t length) {
    if (kind == PIECE_WORD)
        names_add(stop_words, word, length);
}

// Stop words are cut and spelled as the text will be, so that "The" in a list stops "the".
void add_stop_words(WordRules *rules, const char *text) {
    split_text(rules, text, add_stop_word, &rules->stop_words);
}

static bool names_none(const char *stop) {
    return strncmp(stop, "none", 4) == 0 && (!stop[4] || stop[4] == ',');
}

void add_stop_lists(WordRules *rules, const char *stop) {
    Buffer words = {0};
    rules->has_stop_language |= read_stop_option(stop           ? stop
                                                 : rules->prose ? "english"
                                                                : "none",
                                                 &words);
    add_stop_words(rules, buffer_text(&words));
    rules->stop_files = stop && !rules->has_stop_language && !names_none(stop) ? stop : NULL;
    buffer_free(&words);
}

WordRules word_rules_new(bool prose, const char *stop, const char *language) {
    WordRules rules = {prose, .folds = prose || language, .language = language,
                       .edition = LATEST_PROSE};
    add_stop_lists(&rules, stop);
    word_splitter_free(word_splitter_new(&rules)); // an unknown language is refused here
    return rules;
}

void word_rules_free(WordRules *rules) {
    names_free(&rules->stop_words);
}
