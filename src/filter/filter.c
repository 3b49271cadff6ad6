#include "filter/filter.h"

#include <inttypes.h>

#include "base/error.h"
#include "base/memory_budget.h"
#include "filter/dedupe.h"
#include "filter/where.h"

typedef struct {
    uint64_t documents, tokens; // that were read
    uint64_t documents_kept, tokens_kept;
    uint64_t emptied; // documents that are kept, but have lost all their tokens
    uint64_t by_metadata, copies, too_short, too_long; // documents dropped
    size_t by_spelling;                                // words dropped
    FilteredWords by_frequency;                        // without its `order`
} FilterSummary;

typedef struct {
    const CountFilter *filter;
    CountsReader *reader;
    CountsWriter *writer;
    SpellingFilter *spelling;
    Names *kept_words;
    uint32_t *new_numbers;    // for each word of the reader, its number in `kept_words` or NO_NAME
    size_t checked, capacity; // how many words have their new number, and room for one
    Names names;              // of the documents, where there is metadata
    bool *is_chosen;          // by the metadata, for each of `names`
    Deduper deduper;
    bool *had_tokens; // for each document of `block`
    size_t had_capacity;
    Documents block, kept;
    FilterSummary summary;
} Filtering;

static bool limits_frequency(const FrequencyLimits *limits) {
    return limits->min_count > 0 || limits->min_docs > 0 || limits->max_docs > 0 ||
           limits->max_words > 0;
}

// Checks the words that the reader has met since the last call. Those that pass join `words`.
static void filter_by_spelling(Filtering *job, Names *words) {
    const Names *all = &job->reader->words;
    RESERVE(job->new_numbers, job->capacity, all->count);
    for (; job->checked < all->count; job->checked++) {
        bool stays = spelling_filter_keeps(job->spelling, names_text(all, job->checked));
        job->new_numbers[job->checked] = stays ? names_add_from(words, all, job->checked) : NO_NAME;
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

// Counts a document that is dropped under the first cause that applies.
static bool keeps_document(Filtering *job, const Document *document) {
    const CountFilter *filter = job->filter;
    FilterSummary *summary = &job->summary;
    uint64_t *cause = !metadata_keeps(job, document)          ? &summary->by_metadata
                      : is_copy(&job->deduper, document)      ? &summary->copies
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

    bool drops_documents =
        filter->meta || filter->dedupes || filter->min_length || filter->max_length;
    documents_clear(kept);
    kept->before = summary->documents_kept;
    for (Document document = {0}; documents_next(block, &document);) {
        if (!keeps_document(job, &document))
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
    kept->renews_words = block->renews_words;
    counts_write(job->writer, drops_documents ? kept : block);
}

static void find_copies(Filtering *job, DocumentSpool *spool) {
    job->deduper = deduper_new(memory_budget(job->filter->memory));
    while (document_spool_next(spool, &job->block))
        for (Document document = {0}; documents_next(&job->block, &document);)
            if (metadata_keeps(job, &document))
                deduper_add(&job->deduper, &document);
    deduper_finish(&job->deduper);
}

// Counts the words that pass by their spelling, in the documents that are still kept.
static void filter_by_frequency(Filtering *job, DocumentSpool *spool) {
    Names candidates = {0};
    filter_by_spelling(job, &candidates);
    WordTotals totals = {0};
    bool skips_some = job->is_chosen || job->filter->dedupes;
    while (document_spool_next(spool, &job->block)) {
        documents_renumber(&job->block, job->new_numbers);
        documents_clear(&job->kept);
        for (Document document = {0}; skips_some && documents_next(&job->block, &document);)
            if (metadata_keeps(job, &document) && !is_copy(&job->deduper, &document))
                documents_add(&job->kept, &document);
        word_totals_add(&totals, skips_some ? &job->kept : &job->block, candidates.count);
    }
    RESERVE_ZEROED(totals.words, totals.capacity, candidates.count);
    FilteredWords *passed = &job->summary.by_frequency;
    *passed = filter_words(&candidates, &totals, &job->filter->frequency);
    bool *stays = allocate(candidates.count, sizeof *stays);
    for (size_t i = 0; i < passed->count; i++)
        stays[passed->order[i]] = true;
    for (uint32_t *number = job->new_numbers; number < job->new_numbers + job->checked; number++)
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
    MetadataOptions meta_options =
        metadata_options_for(&filter->meta_options, &job->reader->history);
    if (job->names.count)
        job->is_chosen =
            choose_documents(filter->meta, &meta_options, &filter->conditions, &job->names);
    if (filter->dedupes)
        find_copies(job, &spool);
    if (limits_frequency(&filter->frequency))
        filter_by_frequency(job, &spool);
    filter_by_spelling(job, job->kept_words);
    while (document_spool_next(&spool, &job->block))
        write_block(job);
    document_spool_free(&spool);
}

static void filter_as_read(Filtering *job) {
    job->reader->passes_on = counts_writer_make_live(job->writer);
    while (counts_read(job->reader, &job->block)) {
        if (job->block.renews_words) {
            names_free(job->kept_words);
            job->checked = job->summary.by_spelling = 0;
        }
        filter_by_spelling(job, job->kept_words);
        write_block(job);
    }
    filter_by_spelling(job, job->kept_words);
}

static void describe_causes(const FilterSummary *summary, Buffer *text) {
    const FilteredWords *words = &summary->by_frequency;
    const struct {
        const char *cause, *unit;
        uint64_t count;
    } causes[] = {{"--meta", "document", summary->by_metadata},
                  {"--dedupe", "document", summary->copies},
                  {"lists and patterns", "word", summary->by_spelling},
                  {"--min-count", "word", words->too_rare},
                  {"--min-docs", "word", words->too_narrow},
                  {"--max-docs", "word", words->too_common},
                  {"--max-words", "word", words->too_many},
                  {"--min-length", "document", summary->too_short},
                  {"--max-length", "document", summary->too_long}};
    for (size_t i = 0; i < COUNT_OF(causes); i++)
        if (causes[i].count)
            buffer_format(text, "; %s removed %" PRIu64 " %s%s", causes[i].cause, causes[i].count,
                          causes[i].unit, plural(causes[i].count));
}

static void summarise(const FilterSummary *summary, const CountsReader *reader, size_t words_kept,
                      bool allows_empty) {
    Buffer text = {0};
    describe_causes(summary, &text);
    if (summary->tokens && !summary->tokens_kept && !allows_empty)
        fail("none of the %" PRIu64 " tokens is left%s", summary->tokens, buffer_text(&text));
    if (summary->emptied)
        buffer_format(&text, "; %" PRIu64 " document%s left empty", summary->emptied,
                      summary->emptied == 1 ? " is" : "s are");
    note("kept %" PRIu64 " of %" PRIu64 " documents, %zu of %s%zu words, %" PRIu64 " of %" PRIu64
         " tokens (%.1f%%)%s",
         summary->documents_kept, summary->documents, words_kept,
         reader->forgotten_words ? "the latest " : "", reader->words.count, summary->tokens_kept,
         summary->tokens, percent((double)summary->tokens_kept, (double)summary->tokens),
         buffer_text(&text));
    buffer_free(&text);
}

void filter_counts(const CountFilter *filter, CountsReader *reader, Names *kept_words,
                   CountsWriter *writer) {
    Filtering job = {filter, reader, writer, spelling_filter_open(&filter->spelling),
                     .kept_words = kept_words};
    if (filter->meta || filter->dedupes || limits_frequency(&filter->frequency))
        filter_in_two_passes(&job);
    else
        filter_as_read(&job);
    spelling_filter_close(job.spelling);
    names_free(&job.names);
    documents_free(&job.block);
    documents_free(&job.kept);
    deduper_free(&job.deduper);
    free(job.new_numbers);
    free(job.is_chosen);
    free(job.had_tokens);
    if (reader->thresholding.p > 0)
        warning("these counts were thresholded, and lose the lengths that the documents had before "
                "that; filter first, and then threshold");
    summarise(&job.summary, reader, kept_words->count, filter->allows_empty);
}
