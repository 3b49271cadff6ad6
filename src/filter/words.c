#include "filter/words.h"

#include <locale.h>
#include <regex.h>
#include <utf8proc.h>

#include "base/error.h"
#include "base/utf8.h"
#include "format/vocabulary.h"

static double as_documents(double limit, const WordTotals *totals) {
    return limit < 1 ? limit * (double)totals->documents : limit;
}

FilteredWords filter_words(const Names *words, const WordTotals *totals,
                           const FrequencyLimits *filter) {
    double *counts = allocate(words->count, sizeof *counts);
    for (size_t j = 0; j < words->count; j++)
        counts[j] = (double)totals->words[j].count;
    FilteredWords kept = {.order = names_ranked(words, counts)};
    free(counts);
    for (size_t j = 0; j < words->count; j++) {
        WordTotal word = totals->words[kept.order[j]];
        if (word.count < filter->min_count)
            kept.too_rare++;
        else if ((double)word.documents < as_documents(filter->min_docs, totals))
            kept.too_narrow++;
        else if (filter->max_docs > 0 &&
                 (double)word.documents > as_documents(filter->max_docs, totals))
            kept.too_common++;
        else if (filter->max_words && kept.count == filter->max_words)
            kept.too_many++;
        else {
            kept.order[kept.count++] = kept.order[j];
            kept.tokens += word.count;
        }
    }
    return kept;
}

enum { FIRST_BEYOND_ASCII = 0x80 };

// Returns the length of the character. A byte that is not UTF-8 has the code -1.
static size_t decode(const char *text, int32_t *code) {
    size_t length;
    *code = utf8_decode(text, &length);
    return length;
}

static void add_range(int32_t first, int32_t last, Buffer *spelled) {
    if (first < FIRST_BEYOND_ASCII) {
        buffer_format(spelled, "%c-\x7f", first);
        first = FIRST_BEYOND_ASCII;
    }
    for (int32_t code = first; code <= last; code++)
        if (utf8proc_codepoint_valid(code))
            spelled->size += (size_t)utf8proc_encode_char(code, (uint8_t *)buffer_room(spelled, 4));
}

// Takes one character, range or class of a bracket expression, and returns its length.
static size_t add_item(const char *at, Buffer *spelled) {
    int32_t first, last = 0;
    size_t length = decode(at, &first);
    const char *end = *at == '[' && at[1] && strchr(":.=", at[1])
                          ? strstr(at + 2, (char[]){at[1], ']', 0})
                          : NULL;
    if (end)
        length = (size_t)(end - at) + 2;
    else if (at[length] == '-' && at[length + 1] && at[length + 1] != ']')
        length += 1 + decode(at + length + 1, &last);
    if (last >= FIRST_BEYOND_ASCII && first > 0 && first <= last)
        add_range(first, last, spelled);
    else
        buffer_add(spelled, at, length);
    return length;
}

// A bracket that comes first in the list is a character of it.
static size_t add_brackets(const char *start, Buffer *spelled) {
    const char *items = start + 1 + (start[1] == '^'), *at = items;
    buffer_add(spelled, start, (size_t)(items - start));
    while (*at && (*at != ']' || at == items))
        at += add_item(at, spelled);
    return (size_t)(at - start);
}

// Appends the pattern with two things spelled out. A range of characters beyond ASCII, such as
// [а-я], becomes a list, since glibc refuses it in the locale C.UTF-8. Perl's \d and \D become
// classes, since glibc would silently take them for the letters.
static void spell_out_pattern(const char *pattern, Buffer *spelled) {
    for (size_t length; *pattern; pattern += length) {
        length = *pattern == '\\' && pattern[1] ? 2 : 1;
        if (*pattern == '[')
            length = add_brackets(pattern, spelled);
        else if (length == 2 && (pattern[1] == 'd' || pattern[1] == 'D'))
            buffer_add_text(spelled, pattern[1] == 'd' ? "[0-9]" : "[^0-9]");
        else
            buffer_add(spelled, pattern, length);
    }
}

// One list or one pattern.
typedef struct {
    const char *option, *argument;
    bool keeps, is_pattern, has_matched;
    regex_t pattern;
    Names list;
} Rule;

struct SpellingFilter {
    Rule *rules;
    size_t count;
    bool has_keeping_rule, ignores_case;
    locale_t locale; // so that a pattern sees the same characters whatever the user's locale is
    Buffer folded;
};

static void compile(const SpellingFilter *filter, Rule *rule) {
    Buffer pattern = {0};
    spell_out_pattern(rule->argument, &pattern);
    locale_t before = uselocale(filter->locale);
    int problem = regcomp(&rule->pattern, buffer_text(&pattern),
                          REG_EXTENDED | REG_NOSUB | (filter->ignores_case ? REG_ICASE : 0));
    uselocale(before);
    buffer_free(&pattern);
    if (!problem)
        return;
    char cause[200];
    regerror(problem, &rule->pattern, cause, sizeof cause);
    fail_usage("%s wants an extended regular expression, not '%s': %s", rule->option,
               rule->argument, cause);
}

static void add_rules(SpellingFilter *filter, const TextList *arguments, Rule kind) {
    for (size_t i = 0; i < arguments->count; i++) {
        Rule *rule = &filter->rules[filter->count++];
        *rule = kind;
        rule->argument = arguments->items[i];
        filter->has_keeping_rule |= rule->keeps;
        StreamHeader history = {0};
        if (rule->is_pattern)
            compile(filter, rule);
        else
            vocabulary_read(rule->argument, filter->ignores_case, &rule->list, &history);
        stream_header_free(&history);
    }
}

SpellingFilter *spelling_filter_open(const SpellingOptions *options) {
    SpellingFilter *filter = allocate(1, sizeof *filter);
    filter->rules = allocate(options->drop_files.count + options->keep_files.count +
                                 options->drop_patterns.count + options->keep_patterns.count,
                             sizeof *filter->rules);
    filter->ignores_case = options->ignores_case;
    if (options->drop_patterns.count || options->keep_patterns.count)
        filter->locale = newlocale(LC_CTYPE_MASK, "C.UTF-8", NULL);
    add_rules(filter, &options->drop_patterns, (Rule){"--drop-matching", .is_pattern = true});
    add_rules(filter, &options->keep_patterns,
              (Rule){"--keep-matching", .keeps = true, .is_pattern = true});
    add_rules(filter, &options->drop_files, (Rule){"--drop", .keeps = false});
    add_rules(filter, &options->keep_files, (Rule){"--keep", .keeps = true});
    return filter;
}

static bool matches(SpellingFilter *filter, const Rule *rule, const char *word) {
    if (rule->is_pattern) {
        locale_t before = uselocale(filter->locale);
        bool is_match = regexec(&rule->pattern, word, 0, NULL, 0) == 0;
        uselocale(before);
        return is_match;
    }
    if (filter->ignores_case) {
        filter->folded.size = 0;
        utf8_add_folded(word, strlen(word), &filter->folded);
        word = buffer_text(&filter->folded);
    }
    return names_find(&rule->list, word, strlen(word)) != NO_NAME;
}

bool spelling_filter_keeps(SpellingFilter *filter, const char *word) {
    bool is_dropped = false, is_kept = !filter->has_keeping_rule;
    for (Rule *rule = filter->rules; rule < filter->rules + filter->count; rule++) {
        if (!matches(filter, rule, word))
            continue;
        rule->has_matched = true;
        *(rule->keeps ? &is_kept : &is_dropped) = true;
    }
    return is_kept && !is_dropped;
}

void spelling_filter_close(SpellingFilter *filter) {
    for (Rule *rule = filter->rules; rule < filter->rules + filter->count; rule++) {
        if (!rule->has_matched)
            warning("%s '%s' matches no word", rule->option, rule->argument);
        if (rule->is_pattern)
            regfree(&rule->pattern);
        names_free(&rule->list);
    }
    if (filter->locale)
        freelocale(filter->locale);
    buffer_free(&filter->folded);
    free(filter->rules);
    free(filter);
}
