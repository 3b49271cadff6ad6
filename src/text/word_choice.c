#include "text/word_choice.h"

#include <locale.h>
#include <regex.h>

#include "base/error.h"
#include "stream/fold.h"
#include "stream/vocabulary.h"
#include "text/pattern.h"

typedef struct {
    const char *option, *argument;
    bool keeps, is_pattern, has_matched;
    regex_t pattern;
    Names list;
} Rule;

struct WordChoice {
    Rule *rules;
    size_t count;
    bool has_keeping_rule, ignores_case;
    locale_t locale; // so that a pattern sees the same characters whatever the user's locale is
    Buffer folded;
};

static void compile(const WordChoice *choice, Rule *rule) {
    Buffer pattern = {0};
    spell_out_pattern(rule->argument, &pattern);
    locale_t before = uselocale(choice->locale);
    int problem = regcomp(&rule->pattern, buffer_text(&pattern),
                          REG_EXTENDED | REG_NOSUB | (choice->ignores_case ? REG_ICASE : 0));
    uselocale(before);
    buffer_free(&pattern);
    if (!problem)
        return;
    char cause[200];
    regerror(problem, &rule->pattern, cause, sizeof cause);
    fail_usage("%s wants an extended regular expression, not '%s': %s", rule->option,
               rule->argument, cause);
}

static void add_rules(WordChoice *choice, const TextList *arguments, Rule model) {
    for (size_t i = 0; i < arguments->count; i++) {
        Rule *rule = &choice->rules[choice->count++];
        *rule = model;
        rule->argument = arguments->items[i];
        choice->has_keeping_rule |= rule->keeps;
        Metadata history = {0};
        if (rule->is_pattern)
            compile(choice, rule);
        else
            vocabulary_read(rule->argument, choice->ignores_case, &rule->list, &history);
        metadata_free(&history);
    }
}

WordChoice *word_choice_open(const WordChoiceOptions *options) {
    WordChoice *choice = allocate(1, sizeof *choice);
    choice->rules = allocate(options->drop_files.count + options->keep_files.count +
                                 options->drop_patterns.count + options->keep_patterns.count,
                             sizeof *choice->rules);
    choice->ignores_case = options->ignores_case;
    if (options->drop_patterns.count || options->keep_patterns.count)
        choice->locale = newlocale(LC_CTYPE_MASK, "C.UTF-8", NULL);
    add_rules(choice, &options->drop_patterns, (Rule){"--drop-matching", .is_pattern = true});
    add_rules(choice, &options->keep_patterns,
              (Rule){"--keep-matching", .keeps = true, .is_pattern = true});
    add_rules(choice, &options->drop_files, (Rule){"--drop", .keeps = false});
    add_rules(choice, &options->keep_files, (Rule){"--keep", .keeps = true});
    return choice;
}

static bool matches(WordChoice *choice, const Rule *rule, const char *word) {
    if (rule->is_pattern) {
        locale_t before = uselocale(choice->locale);
        bool is_match = regexec(&rule->pattern, word, 0, NULL, 0) == 0;
        uselocale(before);
        return is_match;
    }
    if (choice->ignores_case) {
        choice->folded.size = 0;
        add_folded(word, strlen(word), &choice->folded);
        word = buffer_text(&choice->folded);
    }
    return names_find(&rule->list, word, strlen(word)) != NO_NAME;
}

bool word_is_chosen(WordChoice *choice, const char *word) {
    bool is_dropped = false, is_kept = !choice->has_keeping_rule;
    for (Rule *rule = choice->rules; rule < choice->rules + choice->count; rule++) {
        if (!matches(choice, rule, word))
            continue;
        rule->has_matched = true;
        *(rule->keeps ? &is_kept : &is_dropped) = true;
    }
    return is_kept && !is_dropped;
}

void word_choice_close(WordChoice *choice) {
    for (Rule *rule = choice->rules; rule < choice->rules + choice->count; rule++) {
        if (!rule->has_matched)
            warning("%s '%s' matches no word", rule->option, rule->argument);
        if (rule->is_pattern)
            regfree(&rule->pattern);
        names_free(&rule->list);
    }
    if (choice->locale)
        freelocale(choice->locale);
    buffer_free(&choice->folded);
    free(choice->rules);
    free(choice);
}
