#include "filter/filter.h"

#include "filter/where.h"
#include "model/documents.h"

typedef struct {
    const CountFilter *filter;
    CountsReader *reader;
    CountsWriter *writer;
    WordChoice *spelling;
    Names *kept_words;
    uint32_t *new_numbers; // for each word of the reader, its number in `kept_words` or NO_NAME
    size_t judged, capacity;
    Names names;      // of the documents, where there is metadata
    bool *is_chosen;  // by the metadata, for each of `names`
    bool *had_tokens; // for each document of `block`
    size_t had_capacity;
    Documents block, kept;
    FilterSummary summary;
} Filtering;

static bool limits_frequency(const WordFilter *limits) {
    return limits->min_count > 0 || limits->min_docs > 0 || limits->max_docs > 0 ||
           limits->max_words > 0;
}

// Judges the words that the reader has met since the last call. Those that pass join `words`.
static void judge_spelling(Filtering *job, Names *words) {
    const Names *all = &job->reader->words;
    RESERVE(job->new_numbers, job->capacity, all->count);
    for (; job->judged < all->count; job->judged++) {
        bool stays = word_is_chosen(job->spelling, names_text(all, job->judged));
        job->new_numbers[job->judged] = stays ? names_add_from(words, all, job->judged) : NO_NAME;
        job->summary.by_spelling += !stays;
    }
}

static bool metadata_keeps(const Filtering *job, const Document *document) {
    if (!job->is_chosen)
        return true;
    char spare[NUMBER_ROOM];
    const char *name = document_name(document, spare);
    return job->is_chosen[names_find(&job->names, name, strlen(name))];
}

static bool keeps(Filtering *job, const Document *document) {
    const CountFilter *filter = job->filter;
    FilterSummary *summary = &job->summary;
    uint64_t *cause = !metadata_keeps(job, document)          ? &summary->by_metadata
                      : document->length < filter->min_length ? &summary->too_short
                      : filter->max_length && document->length > filter->max_length
                          ? &summary->too_long
                          : NULL;
    if (cause)
        ++*cause;
    return !cause;
}

static void write_block(Filtering *job) {
    const CountFilter *filter = job->filter;
    FilterSummary *summary = &job->summary;
    Documents *block = &job->block, *kept = &job->kept;
    RESERVE(job->had_tokens, job->had_capacity, block->count);
    for (size_t i = 0; i < block->count; i++)
        job->had_tokens[i] = block->sizes[i] > 0;
    for (size_t cell = 0; cell < block->cells; cell++)
        summary->tokens += block->counts[cell];
    summary->documents += block->count;
    documents_renumber(block, job->new_numbers);
    documents_recount(block);

    bool drops_documents = filter->meta || filter->min_length || filter->max_length;
    documents_clear(kept);
    kept->before = summary->documents_kept;
    for (Document document = {0}; documents_next(block, &document);) {
        if (!keeps(job, &document))
            continue;
        summary->documents_kept++;
        summary->tokens_kept += document.length;
        summary->emptied += !document.size && job->had_tokens[document.number - block->before - 1];
        if (!drops_documents)
            continue;
        // A document's number would change with its place, so the number becomes its name.
        char spare[NUMBER_ROOM];
        Document named = document;
        named.name = document_name(&document, spare);
        documents_add(kept, &named);
    }
    if (!drops_documents || kept->count)
        counts_write(job->writer, drops_documents ? kept : block);
}

static void judge_frequency(Filtering *job, DocumentSpool *spool) {
    Names candidates = {0};
    judge_spelling(job, &candidates);
    WordTotals totals = {0};
    while (document_spool_next(spool, &job->block)) {
        documents_renumber(&job->block, job->new_numbers);
        documents_clear(&job->kept);
        for (Document document = {0}; job->is_chosen && documents_next(&job->block, &document);)
            if (metadata_keeps(job, &document))
                documents_add(&job->kept, &document);
        word_totals_add(&totals, job->is_chosen ? &job->kept : &job->block, candidates.count);
    }
    RESERVE_ZEROED(totals.words, totals.capacity, candidates.count);
    FilteredWords *passed = &job->summary.by_frequency;
    *passed = filter_words(&candidates, &totals, &job->filter->frequency);
    bool *stays = allocate(candidates.count, sizeof *stays);
    for (size_t i = 0; i < passed->count; i++)
        stays[passed->order[i]] = true;
    for (uint32_t *number = job->new_numbers; number < job->new_numbers + job->judged; number++)
        if (*number != NO_NAME)
            *number =
                stays[*number] ? names_add_from(job->kept_words, &candidates, *number) : NO_NAME;
    free(stays);
    free(passed->order);
    passed->order = NULL;
    word_totals_free(&totals);
    names_free(&candidates);
}

static void filter_in_two_passes(Filtering *job) {
    const CountFilter *filter = job->filter;
    DocumentSpool spool = {0};
    while (counts_read(job->reader, &job->block)) {
        document_spool_add(&spool, &job->block);
        char spare[NUMBER_ROOM];
        for (Document document = {0}; filter->meta && documents_next(&job->block, &document);) {
            const char *name = document_name(&document, spare);
            names_add(&job->names, name, strlen(name));
        }
    }
    if (job->names.count)
        job->is_chosen = choose_documents(filter->meta, &filter->conditions, &job->names);
    if (limits_frequency(&filter->frequency))
        judge_frequency(job, &spool);
    judge_spelling(job, job->kept_words);
    while (document_spool_next(&spool, &job->block))
        write_block(job);
    document_spool_free(&spool);
}

static void filter_as_read(Filtering *job) {
    while (counts_read(job->reader, &job->block)) {
        judge_spelling(job, job->kept_words);
        write_block(job);
    }
    judge_spelling(job, job->kept_words);
}

FilterSummary filter_counts(const CountFilter *filter, CountsReader *reader, Names *kept_words,
                            CountsWriter *writer) {
    Filtering job = {filter, reader, writer, word_choice_open(&filter->spelling),
                     .kept_words = kept_words};
    if (filter->meta || limits_frequency(&filter->frequency))
        filter_in_two_passes(&job);
    else
        filter_as_read(&job);
    word_choice_close(job.spelling);
    names_free(&job.names);
    documents_free(&job.block);
    documents_free(&job.kept);
    free(job.new_numbers);
    free(job.is_chosen);
    free(job.had_tokens);
    return job.summary;
}
