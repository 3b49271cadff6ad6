#include "text/phrases/finder.h"

#include "model/spool.h"
#include "text/phrases/pair_table.h"
#include "text/phrases/phrase_list.h"

enum { PART_BITS = 9, PARTS = 1 << PART_BITS, PAGE_BYTES = 1 << 14 };

typedef struct {
    WordPair pair;
    double excess, product; // the score's first factor, and its denominator
} Candidate;

struct PhraseFinder {
    uint64_t *counts; // of each word
    size_t count_capacity;
    uint64_t pair_total;
    SpoolList parts[PARTS]; // of WordPair
    Spool spool;
    Candidate *candidates;
    size_t candidate_count, candidate_capacity;
};

PhraseFinder *phrase_finder_new(void) {
    PhraseFinder *finder = allocate(1, sizeof *finder);
    for (SpoolList *part = finder->parts; part < finder->parts + PARTS; part++)
        part->newest = (Buffer){reallocate(NULL, PAGE_BYTES + 1, 1), .capacity = PAGE_BYTES + 1};
    return finder;
}

static void add_pair(PhraseFinder *finder, WordPair pair) {
    SpoolList *part = &finder->parts[pair_hash(pair) >> (64 - PART_BITS)];
    finder->pair_total++;
    buffer_add(&part->newest, &pair, sizeof pair);
    if (part->newest.size == PAGE_BYTES)
        spool_list_end_page(&finder->spool, part);
}

void phrase_finder_add(PhraseFinder *finder, const Sequence *sequence, size_t word_count) {
    RESERVE_ZEROED(finder->counts, finder->count_capacity, word_count + 1);
    for (const uint32_t *item = sequence->items; item < sequence->items + sequence->count; item++) {
        if (*item >= SEQUENCE_BREAK)
            continue;
        finder->counts[*item]++;
        if (item[1] < SEQUENCE_BREAK)
            add_pair(finder, (WordPair){item[0], item[1]});
    }
}

static void count_part(const Spool *spool, SpoolList *part, PairTable *table) {
    Buffer page = {0};
    pair_table_clear(table);
    while (spool_list_next_page(spool, part, &page))
        for (size_t i = 0; i < page.size / sizeof(WordPair); i++)
            pair_table_add(table, ((const WordPair *)page.bytes)[i], 1);
    buffer_free(&page);
    spool_list_free(part);
}

// `distinct` is the formula's V.
static double score(const Candidate *candidate, double distinct) {
    return candidate->excess / candidate->product * distinct;
}

// V is known only after the last part, so a pair is kept if it would pass with V at its greatest.
static void keep_candidates(PhraseFinder *finder, const PairTable *table, size_t least_count,
                            double threshold, double most_distinct) {
    for (const PairSlot *slot = table->slots; slot < table->slots + table->slot_count; slot++) {
        if (slot->value <= least_count)
            continue;
        Candidate found = {slot->pair, (double)(slot->value - least_count),
                           (double)finder->counts[slot->pair.first] *
                               (double)finder->counts[slot->pair.second]};
        RESERVE(finder->candidates, finder->candidate_capacity, finder->candidate_count + 1);
        finder->candidates[finder->candidate_count] = found;
        finder->candidate_count += score(&found, most_distinct) > threshold;
    }
}

static int by_falling_score(const void *left, const void *right) {
    const Candidate *a = left, *b = right;
    if (score(a, 1) != score(b, 1))
        return score(a, 1) > score(b, 1) ? -1 : 1;
    return memcmp(&a->pair, &b->pair, sizeof a->pair);
}

void phrase_finder_finish(PhraseFinder *finder, const Names *words, size_t least_count,
                          double threshold, StreamHeader *phrases) {
    PairTable table = {0};
    double distinct = (double)words->count, most_distinct = distinct + (double)finder->pair_total;
    for (SpoolList *part = finder->parts; part < finder->parts + PARTS; part++) {
        count_part(&finder->spool, part, &table);
        distinct += (double)table.count;
        if (table.count)
            keep_candidates(finder, &table, least_count, threshold, most_distinct);
    }
    Candidate *found = finder->candidates;
    if (found)
        qsort(found, finder->candidate_count, sizeof *found, by_falling_score);
    begin_phrases(phrases);
    for (size_t i = 0; i < finder->candidate_count && score(&found[i], distinct) > threshold; i++)
        record_phrase(phrases, names_text(words, found[i].pair.first),
                      names_text(words, found[i].pair.second));
    pair_table_free(&table);
    spool_free(&finder->spool);
    free(finder->counts);
    free(found);
    free(finder);
}
