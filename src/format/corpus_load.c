#include "format/corpus_load.h"

#include "base/error.h"
#include "base/ranks.h"
#include "io/overwrite_guard.h"
#include "model/documents.h"

CountsReader *open_own_shards(TextList *paths) {
    claim_inputs(paths->items, paths->count); // no rank may write over another's share either
    size_t own = 0;
    for (size_t i = 0; i < paths->count && rank_count() > 1; i++)
        if (strcmp(paths->items[i], "-") == 0)
            fail_usage("ranks cannot share standard input; name the shards");
    for (size_t i = rank_number(); i < paths->count; i += rank_count())
        paths->items[own++] = paths->items[i];
    CountsReader *reader = counts_open(paths->items, own);
    reader->skips_excerpts = true; // the stages that fit have no use for them
    return reader;
}

static void merge_history(StreamHeader *history, char *text) {
    StreamHeader theirs = {0};
    stream_header_parse_lines(&theirs, text);
    stream_header_inherit(history, &theirs);
    stream_header_free(&theirs);
}

// Shards with no document have no say.
static void merge_thresholding(Thresholding *agreed, const Buffer *message, bool *settled) {
    Thresholding theirs;
    if (message->size != sizeof theirs)
        return;
    memcpy(&theirs, message->bytes, sizeof theirs);
    if (*settled && (theirs.p != agreed->p || theirs.cutoff != agreed->cutoff))
        fail("the shards were not thresholded together; use tts-threshold-mpi");
    *agreed = theirs;
    *settled = true;
}

uint32_t *agree_on_words(CountsReader *reader) {
    CountsReader all = {.documents = reader->documents, .source = reader->source};
    Buffer message = {0};
    bool settled = false;
    for (size_t from = 0; from < rank_count(); from++) {
        message.size = 0;
        buffer_add(&message, reader->words.text.bytes, reader->words.text.size);
        ranks_broadcast(&message, from);
        buffer_room(&message, NAME_OVERREAD);
        names_add_all(&all.words, message.bytes, message.size);

        message.size = 0;
        stream_header_format(&reader->history, 0, "", &message);
        ranks_broadcast(&message, from);
        merge_history(&all.history, buffer_text(&message));

        message.size = 0;
        buffer_add(&message, &reader->thresholding,
                   reader->documents ? sizeof reader->thresholding : 0);
        ranks_broadcast(&message, from);
        merge_thresholding(&all.thresholding, &message, &settled);
    }
    uint32_t *new_numbers = allocate(reader->words.count, sizeof *new_numbers);
    for (size_t j = 0; j < reader->words.count; j++)
        new_numbers[j] = names_find_from(&all.words, &reader->words, j);
    names_free(&reader->words);
    stream_header_free(&reader->history);
    buffer_free(&message);
    *reader = all;
    return new_numbers;
}

char *own_output_path(const char *path) {
    const char *mark = path && ranks_are_linked() ? strstr(path, "%r") : NULL;
    if (!mark)
        return rank_number() ? copy_text("/dev/null") : path ? copy_text(path) : NULL;
    Buffer own = {0};
    buffer_format(&own, "%.*s%zu%s", (int)(mark - path), path, rank_number(), mark + 2);
    return buffer_text(&own);
}

static void add_block(Corpus *corpus, const Documents *block) {
    for (Document document = {0}; documents_next(block, &document);)
        corpus_add(corpus, document.words, document.counts, document.size, document.length);
}

// The words' shared numbers are known only when every rank has read all that it has.
static void load_shards(CountsReader *reader, Corpus *corpus, Documents *block) {
    DocumentSpool spool = {0};
    while (counts_read(reader, block))
        document_spool_add(&spool, block);
    uint32_t *new_numbers = agree_on_words(reader);
    while (document_spool_next(&spool, block)) {
        documents_renumber(block, new_numbers);
        add_block(corpus, block);
    }
    document_spool_free(&spool);
    free(new_numbers);
}

Corpus *corpus_load(CountsReader *reader, uint64_t budget) {
    Corpus *corpus = corpus_new(budget);
    Documents block = {0};
    if (rank_count() > 1)
        load_shards(reader, corpus, &block);
    else
        while (counts_read(reader, &block))
            add_block(corpus, &block);
    documents_free(&block);
    corpus_finish(corpus, reader->words.count);
    return corpus;
}
