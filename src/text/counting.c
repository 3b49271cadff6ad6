#include "text/counting.h"

#include "base/log.h"
#include "base/threads.h"
#include "text/phrases/phrase_list.h"

void pass_on(Counting *counting, Documents *block) {
    const CountJob *job = counting->job;
    CountSummary *summary = &counting->summary;
    block->before = summary->documents;
    summary->documents += block->count;
    for (size_t i = 0; i < block->count; i++)
        summary->empty_documents += !block->sizes[i];
    if (job->census)
        word_totals_add(job->census, block, job->words->count);
    else
        job->sink(job->context, block);
    progress_show("documents", (double)summary->documents, 0);
}

// The phrases are the vocabulary's, or else those of the earlier run. If neither has a list, those
// asked for are found in the text; but a fixed vocabulary would lack them, so then it is the list.
static bool settle_phrases(const Counting *counting, const StreamHeader *listed) {
    const CountJob *job = counting->job;
    const TextOptions *options = job->options;
    bool sets_score = options->phrase_count || options->phrase_threshold > 0;
    bool is_wanted = options->phrases || sets_score;
    if (has_phrases(listed))
        copy_phrases(job->history, listed);
    else if (has_phrases(&options->like.history) && !sets_score)
        copy_phrases(job->history, &options->like.history);
    else if (is_wanted && counting->is_fixed && !take_phrases_from_words(job->history, job->words))
        warning("--phrases joins nothing, since the vocabulary has no phrases; give --phrases to "
                "tts-vocab too");
    return is_wanted || has_phrases(job->history);
}

bool settle_words(Counting *counting) {
    const CountJob *job = counting->job;
    const Like *like = &job->options->like;
    StreamHeader listed = {0};
    if (job->vocabulary)
        vocabulary_read(job->vocabulary, counting->rules.folds, job->words, &listed);
    else if (counting->is_fixed)
        for (size_t j = 0; j < like->words.count; j++)
            names_add_from(job->words, &like->words, j);
    stream_header_inherit(job->history, &listed);
    stream_header_add(job->history, "command", job->command);
    if (!job->census)
        record_word_rules(&counting->rules, job->options, job->history);
    bool joins_phrases = settle_phrases(counting, &listed);
    stream_header_free(&listed);
    return joins_phrases;
}

CountSummary count_text(const CountJob *job) {
    const TextOptions *options = job->options;
    Counting counting = {job, word_rules_for(options), text_source_open(job->paths, options),
                         smaller((size_t)thread_count(), MOST_WORKERS),
                         .is_fixed = job->vocabulary || (options->like.is_limited && !job->census)};
    if (!count_bags(&counting))
        count_with_phrases(&counting);
    TokenTally *tokens = &counting.summary.tokens;
    tokens->kept -= tokens->unknown;
    text_source_close(counting.source);
    check_language(&counting.sample, &counting.rules,
                   percent((double)tokens->stop_words, all_tokens(tokens)) / 100, source_name(job));
    buffer_free(&counting.sample.text);
    free(counting.early);
    word_rules_free(&counting.rules);
    return counting.summary;
}
