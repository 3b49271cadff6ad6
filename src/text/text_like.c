#include "text/text_like.h"

#include "base/error.h"
#include "base/number.h"
#include "base/path.h"
#include "text/layout_like.h"

static bool needs_no_record(const char *stop) {
    return !stop || strcmp(stop, "none") == 0 || strcmp(stop, "english") == 0;
}

// Counts that do not record their stop words name at least the file that had them.
static void find_stop_file(TextOptions *options) {
    if (strncmp(options->stop, "/dev/", 5) != 0 && is_readable(options->stop)) {
        note("%s does not record its stop words, so they are read from %s", options->like.run,
             options->stop);
        return;
    }
    warning("%s does not record its stop words, and their file %s is not here; only the run's own "
            "words are counted, unless --stop names the file",
            options->like.run, options->stop);
    options->stop = "none";
    options->like.is_limited = true;
}

static ProseEdition edition_of(const Like *like) {
    double edition = PLAIN_PROSE;
    const char *recorded = reading_find(&like->history, READING_PROSE);
    if (recorded && (!parse_real(recorded, strlen(recorded), &edition) || edition > FULL_PROSE))
        fail("%s was read by rules that this version does not know; upgrade tts", like->run);
    return edition == FULL_PROSE ? FULL_PROSE : PLAIN_PROSE;
}

void follow_run(TextOptions *options, Invocation *call, const Option *table) {
    if (!options->like.run)
        return;
    Like *like = &options->like;
    *like = like_open_for("tts-count", like->run, call);
    for (size_t i = 0; i < like->command.count; i++)
        like->is_limited |= strcmp(like->command.items[i], "--vocab") == 0;
    options->has_plain_prose = like_value(like, table, "raw") && edition_of(like) == PLAIN_PROSE;
    options->follows_stop_words = !options->stop;
    size_t tool_length = strcspn(call->command, " "), length = strlen(call->command);
    follow_layout(options, call, table);
    like_adopt(like, call, table, "raw|stop|stem");
    if (strlen(call->command) > length)
        note("as in %s:%.*s", like->run, (int)(strlen(call->command) - length),
             call->command + tool_length);
    if (options->follows_stop_words && !needs_no_record(options->stop) &&
        !reading_find(&like->history, READING_STOP_WORDS))
        find_stop_file(options);
}

// They are spelled already as the text will be.
static void add_recorded_stop_words(WordRules *rules, const char *words) {
    for (size_t length; *(words += strspn(words, " ")); words += length)
        names_add(&rules->stop_words, words, length = strcspn(words, " "));
}

WordRules word_rules_for(const TextOptions *options) {
    const char *recorded = options->follows_stop_words
                               ? reading_find(&options->like.history, READING_STOP_WORDS)
                               : NULL;
    WordRules rules = word_rules_new(options->raw, "none", options->stem);
    if (options->has_plain_prose)
        rules.edition = PLAIN_PROSE;
    if (recorded)
        add_recorded_stop_words(&rules, recorded);
    else
        add_stop_lists(&rules, options->stop);
    return rules;
}

void record_word_rules(const WordRules *rules, const TextOptions *options, Metadata *metadata) {
    Buffer text = {0};
    like_record(&options->like, metadata);
    if (cuts_fully(rules)) {
        buffer_format(&text, "%d", FULL_PROSE);
        reading_add(metadata, READING_PROSE, buffer_text(&text));
    }
    if (!needs_no_record(options->stop)) {
        text.size = 0;
        for (size_t j = 0; j < rules->stop_words.count; j++)
            buffer_format(&text, "%s%s", j ? " " : "", names_text(&rules->stop_words, j));
        reading_add(metadata, READING_STOP_WORDS, buffer_text(&text));
    }
    buffer_free(&text);
}
