#include "stream/corpus_load.h"

Corpus *corpus_load(CountsReader *reader, uint64_t budget) {
    Corpus *corpus = corpus_new(budget);
    Documents block = {0};
    while (counts_read(reader, &block))
        for (Document document = {0}; documents_next(&block, &document);)
            corpus_add(corpus, document.words, document.counts, document.size, document.length);
    documents_free(&block);
    corpus_finish(corpus, reader->words.count);
    return corpus;
}
