#include "text/word_rules.h"

#include "stream/lines.h"
#include "stream/word_list.h"
#include "text/scan.h"
#include "text/stop_option.h"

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
