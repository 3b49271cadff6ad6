#include "model/corpus.h"

#include "base/cpu.h"
#include "base/error.h"
#include "base/ranks.h"
#include "base/threads.h"
#include "model/spool.h"
#include "numeric/packed_integers.h"

// ---- Storing the blocks ----

typedef struct {
    uint64_t offset; // in the spool
    uint64_t first_document;
    uint32_t documents, cells;
    uint8_t word_width, count_width;
} StoredBlock;

// A packed block is its lengths, its starts, its words and its counts. Words and counts are each
// followed by zeros for the kernels to run into, and the whole is padded to eight bytes.
static size_t words_size(const StoredBlock *block) {
    return ((size_t)block->cells + BLOCK_PADDING) * block->word_width;
}

static size_t packed_size(const StoredBlock *block) {
    size_t index = block->documents * sizeof(uint64_t) + (block->documents + 1) * sizeof(uint32_t);
    return round_up(index + words_size(block) +
                        ((size_t)block->cells + BLOCK_PADDING) * block->count_width,
                    sizeof(uint64_t));
}

// Holds packed blocks and their state: in memory while a budget lasts, and beyond it in a spool.
//
// {0} with a budget for its spool is empty.
typedef struct {
    Spool spool;

    StoredBlock *blocks;
    size_t count, capacity;
    uint64_t documents, cells;

    size_t state_width;      // floats a document
    uint64_t state_resident; // documents
    float *state;
    Spool state_spool;
} BlockStore;

static void block_store_add(BlockStore *store, const UnpackedBlock *loose) {
    size_t documents = loose->documents, cells = loose->starts[documents];
    RESERVE(store->blocks, store->capacity, store->count + 1);
    StoredBlock *block = &store->blocks[store->count++];
    *block = (StoredBlock){store->spool.size,
                           store->documents,
                           (uint32_t)documents,
                           (uint32_t)cells,
                           width_for_32(loose->words, cells),
                           width_for_64(loose->counts, cells)};
    Buffer *packed = spool_begin_piece(&store->spool);
    char *at = buffer_room(packed, packed_size(block));
    memset(at, 0, packed_size(block));
    at = narrow_64(at, sizeof(uint64_t), loose->lengths, documents);
    at = narrow_32(at, sizeof(uint32_t), loose->starts, documents + 1);
    narrow_32(at, block->word_width, loose->words, cells);
    narrow_64(at + words_size(block), block->count_width, loose->counts, cells);
    packed->size += packed_size(block);
    spool_end_piece(&store->spool);
    store->documents += documents;
    store->cells += cells;
}

static void spool_zeros(Spool *spool, uint64_t size) {
    enum { STEP = 1 << 18 };
    char *zeros = allocate(STEP, 1);
    while (spool->size < size)
        spool_append(spool, zeros, smaller(STEP, size - spool->size));
    free(zeros);
}

// Gives each document `state_width` floats of zeroed state, in place of any that it had, and moves
// blocks to the spool until blocks and state together fit in `budget`.
// State has the first claim on memory: from a spool it is written as well as read.
static void block_store_arrange(BlockStore *store, uint64_t budget, size_t state_width) {
    size_t row = state_width * sizeof(float);
    free(store->state);
    spool_free(&store->state_spool);
    store->state_width = state_width;
    store->state_resident = store->documents;
    for (size_t i = store->count; i > 0 && store->state_resident * row > budget; i--)
        store->state_resident = store->blocks[i - 1].first_document;
    spool_evict(&store->spool, budget - store->state_resident * row);
    store->state = allocate_aligned(store->state_resident, row);
    spool_zeros(&store->state_spool, (store->documents - store->state_resident) * row);
}

static uint64_t state_offset(const BlockStore *store, const StoredBlock *block) {
    return (block->first_document - store->state_resident) * store->state_width * sizeof(float);
}

// Room for one thread to unpack into. {0} is empty.
typedef struct {
    SpoolWindow window;
    Cells cells;
    float *state;
    size_t state_capacity;
} BlockScratch;

static float *get_state(const BlockStore *store, const StoredBlock *block, BlockScratch *scratch) {
    size_t floats = block->documents * store->state_width;
    if (!floats)
        return NULL;
    if (block->first_document < store->state_resident)
        return store->state + block->first_document * store->state_width;
    RESERVE(scratch->state, scratch->state_capacity, floats);
    spool_read(&store->state_spool, state_offset(store, block), scratch->state,
               floats * sizeof(float));
    return scratch->state;
}

// Several threads may each hold a different block. Putting a block back saves its state.
static Block block_store_get(const BlockStore *store, size_t index, BlockScratch *scratch) {
    const StoredBlock *stored = &store->blocks[index];
    const uint64_t *lengths =
        spool_view(&store->spool, stored->offset, packed_size(stored), &scratch->window);
    const uint32_t *starts = (const uint32_t *)(lengths + stored->documents);
    const char *words = (const char *)(starts + stored->documents + 1);
    return (Block){stored->documents,
                   starts,
                   lengths,
                   get_state(store, stored, scratch),
                   index,
                   words,
                   words + words_size(stored),
                   stored->word_width,
                   stored->count_width,
                   &scratch->cells};
}

static void block_store_put_back(const BlockStore *store, const Block *block) {
    const StoredBlock *stored = &store->blocks[block->index];
    if (block->state && stored->first_document >= store->state_resident)
        spool_write(&store->state_spool, state_offset(store, stored), block->state,
                    block->documents * store->state_width * sizeof(float));
}

static void block_scratch_free(BlockScratch *scratch) {
    buffer_free(&scratch->window.bytes);
    free(scratch->cells.words);
    free(scratch->cells.counts);
    free(scratch->state);
}

static void block_store_free(BlockStore *store) {
    free(store->blocks);
    free(store->state);

    spool_free(&store->spool);
    spool_free(&store->state_spool);
}

// ---- The corpus ----

#define NO_BUDGET UINT64_MAX

// A lane is a run of blocks that one thread adds up by itself. Adding it to the total costs a pass
// over the vocabulary, so a lane should hold several cells for each word; and it should not be so
// long that a float loses the small terms.
enum {
    CELLS_A_WORD = 8,
    LEAST_LANE_CELLS = 1 << 15,
    MOST_LANE_CELLS = 1 << 22,
    AMPLE_LANES = 64,
    LEAST_SHARED_SUMS = 1 << 16,
    MEGABYTE = 1 << 20,
};

typedef struct {
    Sums partial; // all zero between lanes; the counts are its capacity. See partial_of().
    BlockScratch scratch;
    size_t lane;
} Worker;

struct Corpus {
    BlockStore store;
    size_t word_count, lanes, worker_count;
    uint64_t set_aside;
    Worker *workers;

    UnpackedBlock pending;
};

Corpus *corpus_new(uint64_t budget) {
    Corpus *corpus = allocate(1, sizeof *corpus);
    corpus->store.spool = (Spool){.budget = budget, .is_contiguous = true};
    return corpus;
}

static void store_pending(Corpus *corpus) {
    if (corpus->pending.documents)
        block_store_add(&corpus->store, &corpus->pending);
    corpus->pending.documents = 0;
}

void corpus_add(Corpus *corpus, const uint32_t *words, const uint64_t *counts, size_t size,
                uint64_t length) {
    unpacked_block_add(&corpus->pending, words, counts, size, length);
    if (unpacked_block_is_full(&corpus->pending))
        store_pending(corpus);
}

static size_t lane_count(uint64_t cells, size_t word_count, size_t blocks) {
    size_t lanes = 2, least = larger(CELLS_A_WORD * word_count, LEAST_LANE_CELLS);
    while (cells / (2 * lanes) >= least && (lanes < AMPLE_LANES || cells / lanes > MOST_LANE_CELLS))
        lanes *= 2;
    return larger(smaller(lanes, blocks), 1);
}

void corpus_finish(Corpus *corpus, size_t word_count) {
    store_pending(corpus);
    corpus->word_count = word_count;
    corpus->lanes = lane_count(corpus->store.cells, word_count, corpus->store.count);
    corpus->worker_count = smaller((size_t)thread_count(), corpus->lanes);
    corpus->workers = allocate(corpus->worker_count, sizeof *corpus->workers);
}

static void worker_free(Worker *worker) {
    free(worker->partial.doubles);
    free(worker->partial.floats);
    block_scratch_free(&worker->scratch);
}

void corpus_free(Corpus *corpus) {
    for (size_t i = 0; i < corpus->worker_count; i++)
        worker_free(&corpus->workers[i]);
    block_store_free(&corpus->store);
    free(corpus->workers);
    unpacked_block_free(&corpus->pending);
    free(corpus);
}

size_t corpus_word_count(const Corpus *corpus) {
    return corpus->word_count;
}

uint64_t corpus_spooled_bytes(const Corpus *corpus) {
    return corpus->store.spool.size - corpus->store.spool.held + corpus->store.state_spool.size;
}

void corpus_plan(Corpus *corpus, uint64_t shared, uint64_t each, size_t state_width) {
    uint64_t budget = corpus->store.spool.budget;
    if (shared + each > budget)
        fail("the memory budget of %.3gM is too small for a vocabulary of %zu words, which needs "
             "%.0fM; raise --memory, or keep fewer words or topics",
             (double)budget / MEGABYTE, corpus->word_count,
             (double)round_up(shared + each, MEGABYTE) / MEGABYTE);
    while (shared + corpus->worker_count * each > budget)
        worker_free(&corpus->workers[--corpus->worker_count]);
    corpus->set_aside = shared + corpus->worker_count * each;
    block_store_arrange(&corpus->store, budget - corpus->set_aside, state_width);
}

uint64_t corpus_spare_budget(const Corpus *corpus) {
    return corpus->store.spool.budget -
           smaller(corpus->store.spool.budget, corpus->set_aside + corpus->store.spool.held);
}

Corpus *corpus_new_within(Corpus *corpus, uint64_t bytes) {
    uint64_t room = corpus->store.spool.budget - corpus->set_aside, lent = smaller(bytes, room);
    block_store_arrange(&corpus->store, room - lent, 0);
    return corpus_new(corpus->set_aside + lent);
}

void corpus_walk(Corpus *corpus, void (*show)(const Block *block, void *context), void *context) {
    for (size_t i = 0; i < corpus->store.count; i++) {
        Block block = block_store_get(&corpus->store, i, &corpus->workers[0].scratch);
        show(&block, context);
    }
}

// ---- Adding up over blocks ----

typedef struct {
    Corpus *corpus;
    Visit *visit;
    const void *context;
    const Sums *total;
    size_t next_lane;
} Summation;

static bool take_lane(void *context, size_t worker) {
    Summation *summation = context;
    summation->corpus->workers[worker].lane = summation->next_lane;
    return summation->next_lane++ < summation->corpus->lanes;
}

static void fit_partial(Sums *partial, const Sums *total) {
    if (partial->double_count < total->double_count) {
        free(partial->doubles);
        partial->doubles =
            allocate_aligned(partial->double_count = total->double_count, sizeof(double));
    }
    if (partial->float_count < total->float_count) {
        free(partial->floats);
        partial->floats =
            allocate_aligned(partial->float_count = total->float_count, sizeof(float));
    }
}

// Lanes end in order, so those under way are neighbours, and no two have the same remainder.
static Sums *partial_of(const Corpus *corpus, size_t lane) {
    return &corpus->workers[lane % corpus->worker_count].partial;
}

static void clear(const Sums *sums) {
    if (sums->double_count)
        memset(sums->doubles, 0, sums->double_count * sizeof *sums->doubles);
    if (sums->float_count)
        memset(sums->floats, 0, sums->float_count * sizeof *sums->floats);
}

// The first lane adds to the total itself.
static void visit_lane(void *context, size_t number) {
    const Summation *summation = context;
    const BlockStore *store = &summation->corpus->store;
    Worker *worker = &summation->corpus->workers[number];
    size_t lanes = summation->corpus->lanes, end = (worker->lane + 1) * store->count / lanes;
    Sums *partial = partial_of(summation->corpus, worker->lane);
    if (worker->lane)
        fit_partial(partial, summation->total);
    else
        clear(summation->total);
    for (size_t i = worker->lane * store->count / lanes; i < end; i++) {
        Block block = block_store_get(store, i, &worker->scratch);
        summation->visit(&block, worker->lane ? partial : summation->total, summation->context);
        block_store_put_back(store, &block);
    }
}

// Adds one of `parts` equal parts of `partial` to `total`, and clears it.
VECTORISED static void add_partial(const Sums *total, const Sums *partial, size_t part,
                                   size_t parts) {
    double *restrict doubles = total->doubles, *restrict more_doubles = partial->doubles;
    float *restrict floats = total->floats, *restrict more_floats = partial->floats;
    size_t count = total->double_count;
    for (size_t i = part * count / parts, end = (part + 1) * count / parts; i < end; i++) {
        doubles[i] += more_doubles[i];
        more_doubles[i] = 0;
    }
    count = total->float_count;
    for (size_t i = part * count / parts, end = (part + 1) * count / parts; i < end; i++) {
        floats[i] += more_floats[i];
        more_floats[i] = 0;
    }
}

static void deliver_lane(void *context, size_t number) {
    const Summation *summation = context;
    size_t lane = summation->corpus->workers[number].lane;
    if (lane && lane + 1 < summation->corpus->lanes)
        add_partial(summation->total, partial_of(summation->corpus, lane), 0, 1);
}

// By the end of the last lane the threads have nothing else to do, so they share the adding.
static void add_last_lane(const Corpus *corpus, const Sums *total) {
    size_t parts =
        total->double_count + total->float_count < LEAST_SHARED_SUMS ? 1 : corpus->worker_count;
#pragma omp parallel for num_threads((int)corpus->worker_count) if (parts > 1)
    for (size_t part = 0; part < parts; part++)
        add_partial(total, partial_of(corpus, corpus->lanes - 1), part, parts);
}

void corpus_add_up(Corpus *corpus, Visit *visit, const void *context, const Sums *total) {
    static const OrderedWork steps = {take_lane, visit_lane, deliver_lane};
    Summation summation = {corpus, visit, context, total, 0};
    run_in_order(&steps, &summation, corpus->worker_count);
    if (corpus->lanes > 1)
        add_last_lane(corpus, total);
    ranks_add_doubles(total->doubles, total->double_count);
    ranks_add_floats(total->floats, total->float_count);
}
