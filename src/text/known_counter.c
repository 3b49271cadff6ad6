#include "text/known_counter.h"

#include "text/phrases/phrase_list.h"

static void swap_block(void *context, Documents *counted) {
    KnownCounter *counter = context;
    Documents spare = *counter->block;
    *counter->block = *counted;
    *counted = spare;
}

static void start_counting(KnownCounter *counter) {
    counter->tokenizer = tokenizer_new(counter->rules);
    if (has_phrases(counter->header))
        counter->phrases = phrase_counter_new((PhraseJob){.input_words = &counter->sequence_words,
                                                          .output_words = counter->words,
                                                          .is_fixed = true,
                                                          .header = counter->header,
                                                          .sink = swap_block,
                                                          .context = counter});
}

void count_known_words(KnownCounter *counter, const Buffer *chunk, Documents *block) {
    if (!counter->tokenizer)
        start_counting(counter);
    documents_clear(block);
    if (counter->phrases) {
        counter->block = block;
        tokenize_to_sequence(counter->tokenizer, chunk, &counter->sequence);
        tokenizer_renumber_sequence(counter->tokenizer, &counter->sequence_words,
                                    &counter->sequence);
        phrase_counter_add(counter->phrases, &counter->sequence, &(Buffer){0}, &(Buffer){0});
    } else {
        tokenize_to_bags(counter->tokenizer, chunk, block);
        tokenizer_renumber_bags(counter->tokenizer, counter->words, true, block);
    }
    if (tokenizer_is_bloated(counter->tokenizer, counter->words->count))
        known_counter_free(counter);
}

void known_counter_free(KnownCounter *counter) {
    if (counter->phrases)
        phrase_counter_finish(counter->phrases, &(TokenTally){0});
    if (counter->tokenizer)
        tokenizer_free(counter->tokenizer);
    names_free(&counter->sequence_words);
    free(counter->sequence.items);
    *counter = (KnownCounter){counter->rules, counter->words, .header = counter->header};
}
