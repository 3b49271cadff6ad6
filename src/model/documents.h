// Documents in memory, a block of them at a time, as sparse counts. Every tool that streams counts
// passes such blocks along.
#ifndef TTS_MODEL_DOCUMENTS_H
#define TTS_MODEL_DOCUMENTS_H

#include <stdbool.h>
#include <stdint.h>

#include "base/buffer.h"
#include "base/names.h"
#include "base/number.h"
#include "model/spool.h"

// Some consecutive documents. {0} is an empty block.
typedef struct {
    size_t count, capacity;
    uint32_t *sizes;   // how many cells each document has
    uint64_t *lengths; // each document's tokens before any thresholding

    size_t cells, cell_capacity;
    uint32_t *words; // the cells of one document after another; no word twice in a document
    uint64_t *counts;

    Buffer names;    // a terminated name for each document, or nothing if they go by number
    Buffer excerpts; // the start of each one's text, terminated and perhaps empty; or nothing
    uint64_t before; // how many documents precede this block

    // The words of earlier blocks are forgotten, and their numbers are given anew from here on.
    // Only those who ask for it get such blocks: it keeps their memory flat on an endless stream.
    bool renews_words;
} Documents;

void documents_clear(Documents *block);
void documents_free(Documents *block);

// Makes room for this many more documents and cells.
void documents_reserve(Documents *block, size_t documents, size_t cells);

// Whether the block is large enough to be passed on.
bool documents_full(const Documents *block);

// One document of a block. Walk with:
//   for (Document d = {0}; documents_next(block, &d);)
typedef struct {
    size_t size;
    const uint32_t *words;
    const uint64_t *counts;
    uint64_t length;
    uint64_t number;     // from 1, in the whole stream
    const char *name;    // NULL if it goes by number
    const char *excerpt; // NULL if the block has none
} Document;

bool documents_next(const Documents *block, Document *document);

// The name, or the number spelled in `spare`.
const char *document_name(const Document *document, char spare[NUMBER_ROOM]);

uint64_t document_tokens(const Document *document); // the sum of its counts

// Appends a copy, with its excerpt. All documents of a block have a name, or none has.
void documents_add(Documents *block, const Document *document);

// Renumbers the words, dropping those that `new_numbers` maps to UINT32_MAX. Lengths stay.
void documents_renumber(Documents *block, const uint32_t *new_numbers);
void documents_drop_marked(Documents *block); // the cells whose word is UINT32_MAX

// Sets each length to the sum of the document's counts, and returns by how much they fell in all.
uint64_t documents_recount(Documents *block);

typedef struct {
    size_t start, size;
} PackedSpan;

// The compact form that binary counts and spools share; tts-formats(5) lays it out. It leaves
// out the excerpts. Unpacking checks only the layout, and returns false if that is wrong.
// Packing returns where it put the words.
PackedSpan documents_pack(const Documents *block, Buffer *packed);
bool documents_unpack(Documents *block, const char *packed, size_t size);

// Keeps blocks of documents for a second pass: in memory if they are few, else in $TMPDIR.

// {0} is empty.
typedef struct {
    Spool records; // its budget may be set before the first block
    SpoolWindow window;

    uint64_t position, documents_read;
} DocumentSpool;

void document_spool_add(DocumentSpool *spool, const Documents *block);

// The blocks in the order added. False after the last, and then it starts again from the first.
bool document_spool_next(DocumentSpool *spool, Documents *block);

void document_spool_free(DocumentSpool *spool);

// What thresholded counts remember of the corpus that they came from.
typedef struct {
    double n, p, N; // documents that were not empty, words that occurred, mean length
    double cutoff;  // the least frequency kept
} Thresholding;

// Documents that come a block at a time, from wherever they lie.
typedef struct {
    bool (*next)(void *context, Documents *block); // false after the last
    void *context;
    const Names *words; // names the blocks' words, and may grow with each block
} DocumentSource;

typedef struct {
    uint64_t count, documents;
} WordTotal;

// How often each word occurs. {0} is empty.
typedef struct {
    WordTotal *words;
    size_t capacity;
    uint64_t documents, empty_documents, cells, tokens;
} WordTotals;

// `word_count` is the size of the vocabulary so far.
void word_totals_add(WordTotals *totals, const Documents *block, size_t word_count);
void word_totals_free(WordTotals *totals);

#endif
