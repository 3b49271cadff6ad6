#include "text/counter.h"

#include <inttypes.h>

#include "base/error.h"

// Shares of all tokens. About one word in ten of English prose ends a clause.
static const double PROSE_SHARE = 0.02, UNSEGMENTED_SHARE = 0.1;

static double all_tokens(const TokenTally *tokens) {
    return (double)(tokens->kept + tokens->unknown + tokens->stop_words + tokens->numbers);
}

void review_text(const CountJob *job, const CountSummary *summary) {
    const TokenTally *tokens = &summary->tokens;
    const char *first = job->paths->items[0];
    const char *source = job->paths->count > 1     ? "the input"
                         : strcmp(first, "-") == 0 ? "standard input"
                                                   : first;
    if (!summary->documents)
        fail("%s is empty: it has no documents", source);
    if (!tokens->kept && tokens->unknown)
        fail("no word of %s is in the vocabulary; were both made with the same text flags?",
             source);
    if (!tokens->kept)
        fail("%s has no words%s", source,
             all_tokens(tokens) > 0 ? " but numbers and stop words" : ": every document is empty");
    if ((double)tokens->unsegmented > UNSEGMENTED_SHARE * all_tokens(tokens))
        warning("%s looks like unsegmented Chinese, Japanese or Thai, so whole phrases count as "
                "words; put spaces between the words first (jieba, MeCab or ICU can)",
                source);
    else if ((double)tokens->punctuated > PROSE_SHARE * all_tokens(tokens))
        warning("%s looks like prose: %.0f%% of its tokens end in a comma or a full stop; --raw "
                "would cut it into words",
                source, percent((double)tokens->punctuated, all_tokens(tokens)));
}

void describe_dropped(const TokenTally *tokens, Buffer *text) {
    const struct {
        uint64_t count;
        const char *what;
    } filters[] = {{tokens->stop_words, "as stop words"},
                   {tokens->numbers, "as numbers"},
                   {tokens->unknown, "as not in the vocabulary"}};
    const char *lead = "; tokens dropped:";
    for (size_t i = 0; i < COUNT_OF(filters); i++) {
        if (!filters[i].count)
            continue;
        buffer_format(text, "%s %" PRIu64 " (%.1f%%) %s", lead, filters[i].count,
                      percent((double)filters[i].count, all_tokens(tokens)), filters[i].what);
        lead = ",";
    }
}
