#include "stream/corpus_load.h"

#include "base/ranks.h"
#include "stream/document_spool.h"
#include "stream/shards.h"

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
