#include "text/text_checks.h"

#include "base/error.h"
#include "base/utf8.h"
#include "io/lines.h"
#include "text/tokens/prose.h"
#include "text/tokens/stop_words.h"

enum { PIECE_BYTES = 8 << 10, FEWEST_WORDS = 25, FEWEST_DISTINCT = 6 };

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
    // Every list in the Latin alphabet has the single letters, so those tell no two lists apart.
    if (kind != PIECE_WORD || length == 1)
        return;
    size_t number = names_add(&sample->words, word, length);
    RESERVE_ZEROED(sample->counts, sample->capacity, number + 1);
    sample->counts[number]++;
    sample->tokens++;
    sample->beyond_ascii += !is_ascii(word, length);
}

typedef struct {
    double share;    // of the tokens
    size_t distinct; // words
} Coverage;

static Coverage coverage(const SampleWords *sample, const Names *stop_words) {
    Coverage found = {0};
    for (size_t i = 0; i < stop_words->count; i++) {
        uint32_t word = names_find_from(&sample->words, stop_words, i);
        if (word == NO_NAME)
            continue;
        found.share += (double)sample->counts[word] / (double)sample->tokens;
        found.distinct++;
    }
    return found;
}

// The list that covers the most tokens, if that is more than `*share`, which it then raises.
static const StopList *best_list(const SampleWords *sample, double *share) {
    const StopList *best = NULL;
    for (const StopList *list = STOP_LISTS; list < STOP_LISTS + STOP_LIST_COUNT; list++) {
        WordRules rules = word_rules_new(true, "none", NULL);
        add_stop_words(&rules, list->words);
        Coverage found = coverage(sample, &rules.stop_words);
        if (found.distinct >= FEWEST_DISTINCT && found.share > *share) {
            *share = found.share;
            best = list;
        }
        word_rules_free(&rules);
    }
    return best;
}

static void warn_of_language(const SampleWords *sample, const WordRules *rules, double stop_share,
                             const char *source) {
    double own = coverage(sample, &rules->stop_words).share, share = LEAST_SUITED;
    const StopList *best = own < CLEARLY_SUITED ? best_list(sample, &share) : NULL;
    // The share in the whole text counts too, in case the sample fell on a stretch in another
    // language.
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

// A user who lists a few words of their own seldom means to give up the usual ones.
static void warn_of_lone_files(const SampleWords *sample, const WordRules *rules,
                               const char *source) {
    double own = coverage(sample, &rules->stop_words).share, share = LEAST_SUITED;
    const StopList *best = best_list(sample, &share);
    if (best && share - own > LEAST_SUITED && share > 2 * own)
        warning("--stop %s takes the place of the usual list, so the commonest words of %s stay, "
                "about %.0f%% of all; "
                "--stop %s,%s drops them too, and --stop none,%s ends this warning",
                rules->stop_files, source, 100 * (share - own), best->language, rules->stop_files,
                rules->stop_files);
}

void check_language(TextSample *sample, const WordRules *rules, const TokenTally *tokens,
                    const char *source) {
    double stop_share = percent((double)tokens->stop_words, all_tokens(tokens)) / 100;
    if (!rules->prose || !(rules->has_stop_language || rules->stop_files) ||
        stop_share > CLEARLY_SUITED + UNSUITED)
        return;
    ProseCleaner cleaner = {0};
    SampleWords words = {0};
    buffer_pad(&sample->text, CHUNK_PADDING);
    split_text(rules, prepare_chunk(&cleaner, rules, &sample->text)->bytes, count_word, &words);
    if (words.tokens >= FEWEST_WORDS && rules->stop_files)
        warn_of_lone_files(&words, rules, source);
    else if (words.tokens >= FEWEST_WORDS)
        warn_of_language(&words, rules, stop_share, source);
    names_free(&words.words);
    free(words.counts);
    prose_cleaner_free(&cleaner);
}

// Shares of all tokens. About one word in ten of English prose ends a clause.
static const double PROSE_SHARE = 0.02, UNSEGMENTED_SHARE = 0.1, UNKNOWN_SHARE = 0.5;

void check_tokens(const TokenTally *tokens, uint64_t documents, const TextOptions *options,
                  const char *source) {
    const char *run = options->like.run;
    if (!documents)
        fail("%s is empty: it has no documents", source);
    if (!tokens->kept && tokens->unknown)
        fail("no word of %s is in the vocabulary; were both made with the same text flags?",
             source);
    if (!tokens->kept)
        fail("%s has no words%s", source,
             all_tokens(tokens) > 0 ? " but numbers and stop words" : ": every document is empty");
    double words = (double)(tokens->kept + tokens->unknown);
    if (run && (double)tokens->unknown > UNKNOWN_SHARE * words)
        warning("%.0f%% of the words of %s are not in the vocabulary of %s",
                percent((double)tokens->unknown, words), source, run);
    if ((double)tokens->unsegmented > UNSEGMENTED_SHARE * all_tokens(tokens))
        warning("%s looks like unsegmented Chinese, Japanese or Thai, so whole phrases count as "
                "words; %s",
                source,
                options->raw ? "so they did in the run that --like names"
                             : "--raw would cut it into words");
    else if ((double)tokens->punctuated > PROSE_SHARE * all_tokens(tokens))
        warning("%s looks like prose: %.0f%% of its tokens end in a comma or a full stop; --raw "
                "would cut it into words",
                source, percent((double)tokens->punctuated, all_tokens(tokens)));
}
