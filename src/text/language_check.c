#include "text/language_check.h"

#include "base/utf8.h"
#include "io/lines.h"
#include "text/tokens/prose.h"
#include "text/tokens/stop_words.h"

enum { PIECE_BYTES = 8 << 10, FEWEST_WORDS = 25, FEWEST_KINDS = 6 };

// A language's own list takes a third to a half of its prose, and a close relative's up to a
// quarter. Headlines and keywords have few function words of any language, and get no warning.
static const double CLEARLY_SUITED = 0.35, LEAST_SUITED = 0.15, FAR_BETTER = 1.5, UNSUITED = 0.1,
                    FOREIGN_SHARE = 0.25;

void sample_chunk(TextSample *sample, const Buffer *chunk) {
    sample->chunks++;
    if (sample->chunks & (sample->chunks - 1))
        return; // only the 1st, 2nd, 4th, 8th and so on
    buffer_add(&sample->text, chunk->bytes,
               utf8_valid_length(chunk->bytes, smaller(chunk->size, PIECE_BYTES)));
    buffer_add_byte(&sample->text, '\n');
}

typedef struct {
    Names words;
    size_t *counts, capacity, tokens, beyond_ascii;
} SampleWords;

static void count_word(void *context, PieceKind kind, const char *word, size_t length) {
    SampleWords *sample = context;
    // Every list in Latin letters has the single ones, so they tell no two apart.
    if (kind != PIECE_WORD || length == 1)
        return;
    size_t number = names_add(&sample->words, word, length);
    RESERVE_ZEROED(sample->counts, sample->capacity, number + 1);
    sample->counts[number]++;
    sample->tokens++;
    sample->beyond_ascii += !is_ascii(word, length);
}

typedef struct {
    double share; // of the tokens
    size_t kinds; // distinct words
} Coverage;

static Coverage coverage(const SampleWords *sample, const Names *stop_words) {
    Coverage found = {0};
    for (size_t i = 0; i < stop_words->count; i++) {
        uint32_t word = names_find_from(&sample->words, stop_words, i);
        if (word == NO_NAME)
            continue;
        found.share += (double)sample->counts[word] / (double)sample->tokens;
        found.kinds++;
    }
    return found;
}

static const StopList *best_list(const SampleWords *sample, double *share) {
    const StopList *best = NULL;
    for (const StopList *list = STOP_LISTS; list < STOP_LISTS + STOP_LIST_COUNT; list++) {
        WordRules rules = word_rules_new(true, "none", NULL);
        add_stop_words(&rules, list->words);
        Coverage found = coverage(sample, &rules.stop_words);
        if (found.kinds >= FEWEST_KINDS && found.share > *share) {
            *share = found.share;
            best = list;
        }
        word_rules_free(&rules);
    }
    return best;
}

static void judge(const SampleWords *sample, const WordRules *rules, double stop_share,
                  const char *source) {
    double own = coverage(sample, &rules->stop_words).share, share = LEAST_SUITED;
    const StopList *best = own < CLEARLY_SUITED ? best_list(sample, &share) : NULL;
    // The whole text has a say too, in case the sample fell on a stretch in another language.
    if (best && share > FAR_BETTER * own && share > stop_share)
        warning("%s does not seem to be in the language of the stop list; --stop %s would drop "
                "about %.0f%% of its words, where this list drops %.0f%%",
                source, best->language, 100 * share, 100 * own);
    else if (own < UNSUITED && names_find(&rules->stop_words, "the", 3) != NO_NAME &&
             (double)sample->beyond_ascii > FOREIGN_SHARE * (double)sample->tokens)
        warning("%s does not seem to be in English, the language of the stop list; give --stop "
                "another language, a file of words, or none",
                source);
}

void check_language(TextSample *sample, const WordRules *rules, double stop_share,
                    const char *source) {
    if (!rules->prose || !rules->has_stop_language || stop_share > CLEARLY_SUITED + UNSUITED)
        return;
    ProseCleaner cleaner = {0};
    SampleWords words = {0};
    memset(buffer_room(&sample->text, CHUNK_PADDING), 0, CHUNK_PADDING);
    add_words_of(rules, prepare_chunk(&cleaner, rules, &sample->text)->bytes, count_word, &words);
    if (words.tokens >= FEWEST_WORDS)
        judge(&words, rules, stop_share, source);
    names_free(&words.words);
    free(words.counts);
    prose_cleaner_free(&cleaner);
}
