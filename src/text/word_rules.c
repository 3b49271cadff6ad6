#include "text/word_rules.h"

#include "stream/lines.h"
#include "stream/word_list.h"
#include "text/scan.h"

// English function words: articles, pronouns, auxiliaries and their contractions, prepositions,
// conjunctions, the commonest adverbs, and single letters.
static const char ENGLISH[] =
    "a an the this that these those each every either neither some any no none all both few many "
    "much more most "
    "less least several such other others another own same enough "
    "i me my mine myself we us our ours ourselves you your yours yourself yourselves he him his "
    "himself she her hers "
    "herself it its itself they them their theirs themselves one ones who whom whose which what "
    "whatever whoever whichever "
    "anybody anyone anything everybody everyone everything nobody nothing somebody someone "
    "something "
    "am is are was were be been being have has had having do does did doing done can cannot could "
    "may might must "
    "shall should will would ought "
    "i'm i've i'd i'll we're we've we'd we'll you're you've you'd you'll he's he'd he'll she's "
    "she'd she'll it's it'd it'll "
    "they're they've they'd they'll that's that'll there's here's what's who's where's when's "
    "why's how's let's "
    "isn't aren't wasn't weren't hasn't haven't hadn't don't doesn't didn't can't couldn't mustn't "
    "shan't shouldn't "
    "won't wouldn't needn't ain't "
    "about above across after against along amid among amongst around as at before behind below "
    "beneath beside besides between "
    "beyond by despite down during except for from in inside into near of off on onto out outside "
    "over per since "
    "through throughout till to toward towards under unless until up upon via with within without "
    "and but or nor so yet if because although though while whereas whether than then therefore "
    "thus hence however "
    "moreover furthermore nevertheless otherwise when whenever where wherever why how "
    "not yes also again almost already always anyway ever else even here there just never now "
    "often once only "
    "perhaps quite rather really sometimes still too very well etc mr mrs ms "
    "b c d e f g h j k l m n o p q r s t u v w x y z";

static void add_stop_word(void *context, PieceKind kind, const char *word, size_t length) {
    if (kind == PIECE_WORD)
        names_add(context, word, length);
}

// Stop words are cut and spelled as the text will be, so that "The" in a list stops "the".
static void add_stop_words(WordRules *rules, const char *text, size_t size) {
    WordRules spelling = {.prose = rules->prose, .folds = rules->folds};
    WordSplitter *splitter = word_splitter_new(&spelling);
    Scanner scanner = {text, 0, size, rules->prose};
    uint32_t edges[2 * NAMES_BATCH];
    for (size_t count; (count = scan_tokens(&scanner, edges, NAMES_BATCH));)
        for (size_t i = 0; i < 2 * count; i += 2)
            split_token(splitter, text + edges[i], edges[i + 1] - edges[i], add_stop_word,
                        &rules->stop_words);
    word_splitter_free(splitter);
}

static void read_stop_file(const char *path, Buffer *text) {
    read_stop_list(path, text);
    for (size_t at = 0; at < text->size; at++)
        if (!text->bytes[at])
            text->bytes[at] = '\n';
}

WordRules word_rules_new(bool prose, const char *stop, const char *language) {
    WordRules rules = {.prose = prose, .folds = prose || language, .language = language};
    Buffer text = {0};
    if (!stop)
        stop = prose ? "english" : "none";
    if (strcmp(stop, "english") == 0)
        buffer_add_text(&text, ENGLISH);
    else if (strcmp(stop, "none") != 0)
        read_stop_file(stop, &text);
    memset(buffer_room(&text, CHUNK_PADDING), 0, CHUNK_PADDING);
    add_stop_words(&rules, text.bytes, text.size);
    buffer_free(&text);
    word_splitter_free(word_splitter_new(&rules)); // an unknown language is refused here
    return rules;
}

void word_rules_free(WordRules *rules) {
    names_free(&rules->stop_words);
}
