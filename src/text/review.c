#include "text/counter.h"

#include <inttypes.h>

#include "base/error.h"

// Shares of all tokens. About one word in ten of English prose ends a clause.
static const double PROSE_SHARE = 0.02, UNSEGMENTED_SHARE = 0.1, UNKNOWN_SHARE = 0.5;

double all_tokens(const TokenTally *tokens) {
    return (double)(tokens->kept + tokens->unknown + tokens->stop_words + tokens->numbers +
                    tokens->addresses + tokens->joined);
}

const char *source_name(const CountJob *job) {
    const char *first = job->paths->items[0];
    return job->paths->count > 1 ? "the input" : strcmp(first, "-") == 0 ? "standard input" : first;
}

void review_text(const CountJob *job, const CountSummary *summary) {
    const TokenTally *tokens = &summary->tokens;
    const char *source = source_name(job), *run = job->options->like.run;
    if (!summary->documents)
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
                job->options->raw ? "so they did in the run that --like names"
                                  : "--raw would cut it into words");
    else if ((double)tokens->punctuated > PROSE_SHARE * all_tokens(tokens))
        warning("%s looks like prose: %.0f%% of its tokens end in a comma or a full stop; --raw "
                "would cut it into words",
                source, percent((double)tokens->punctuated, all_tokens(tokens)));
}

void describe_reading(const CountSummary *summary, Buffer *text) {
    const TokenTally *tokens = &summary->tokens;
    if (summary->joins_phrases)
        buffer_format(text, "; %zu phrase%s, joined %" PRIu64 " time%s", summary->phrases,
                      plural(summary->phrases), tokens->joined, plural(tokens->joined));
    const struct {
        uint64_t count;
        const char *what;
    } filters[] = {{tokens->stop_words, "as stop words"},
                   {tokens->numbers, "as numbers"},
                   {tokens->addresses, "as web or mail addresses"},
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
