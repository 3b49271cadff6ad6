#include "filter/copy_check.h"

#include <inttypes.h>

#include "base/cpu.h"
#include "base/error.h"

// Documents are dealt among buckets by their hashes, and each bucket holds Boyer and Moore's vote
// for a majority. A document that is common enough to warn of far outnumbers the rest of its
// bucket.
enum { BUCKETS = 1 << 12, FEWEST_COPIES = 20, WORDS_SHOWN = 6 };

// Of the documents or of the tokens.
static const double LEAST_PERCENT = 1;

typedef struct Candidate {
    uint32_t hash;
    uint64_t length, votes;
    uint64_t copies; // since it took the bucket
    char *description;
} Candidate;

static inline uint32_t hash_of(const uint32_t *words, const uint64_t *counts, size_t size) {
    uint32_t sum = 0;
#pragma omp simd reduction(+ : sum)
    for (size_t i = 0; i < size; i++) {
        uint32_t bits = (words[i] + ((uint32_t)counts[i] << 20)) * 0x9e3779b1;
        bits = (bits ^ bits >> 15) * 0x85ebca6b;
        sum += bits ^ bits >> 13;
    }
    return sum;
}

static char *describe(const Document *document, const Names *words) {
    char spare[NUMBER_ROOM];
    Buffer text = {0};
    buffer_format(&text, "document %s (", document_name(document, spare));
    for (size_t i = 0; i < smaller(document->size, WORDS_SHOWN); i++)
        buffer_format(&text, "%s%s", i ? " " : "", names_text(words, document->words[i]));
    buffer_add_text(&text, document->size > WORDS_SHOWN ? " ...)" : ")");
    return buffer_text(&text);
}

VECTORISED void copy_check_add(CopyCheck *check, const Documents *block, const Names *words) {
    if (!check->candidates)
        check->candidates = allocate(BUCKETS, sizeof *check->candidates);
    for (Document document = {0}; documents_next(block, &document);) {
        if (!document.size)
            continue;
        check->documents++;
        check->tokens += document.length;
        uint32_t hash = hash_of(document.words, document.counts, document.size);
        Candidate *held = &check->candidates[hash % BUCKETS];
        if (held->hash == hash && held->length == document.length) {
            held->votes++;
            if (++held->copies == 2)
                held->description = describe(&document, words);
        } else if (held->votes) {
            held->votes--;
        } else {
            free(held->description);
            *held = (Candidate){hash, document.length, .votes = 1, .copies = 1};
        }
    }
}

static bool is_common(const CopyCheck *check, const Candidate *candidate) {
    double copies = (double)candidate->copies;
    return copies >= FEWEST_COPIES &&
           (percent(copies, (double)check->documents) >= LEAST_PERCENT ||
            percent(copies * (double)candidate->length, (double)check->tokens) >= LEAST_PERCENT);
}

void copy_check_finish(CopyCheck *check) {
    const Candidate *most = NULL;
    size_t common = 0;
    for (size_t i = 0; check->candidates && i < BUCKETS; i++) {
        const Candidate *candidate = &check->candidates[i];
        if (!is_common(check, candidate))
            continue;
        common++;
        most = most && most->copies >= candidate->copies ? most : candidate;
    }
    if (most)
        warning("%" PRIu64 " of %" PRIu64
                " documents are identical, such as %s%s; copies can make a "
                "topic of their own, and --dedupe of tts-fit or tts-filter keeps only the first",
                most->copies, check->documents, most->description,
                common > 1 ? ", and others have many copies too" : "");
    for (size_t i = 0; check->candidates && i < BUCKETS; i++)
        free(check->candidates[i].description);
    free(check->candidates);
}
