#include "base/names.h"

#include "base/error.h"
#include "base/threads.h"

#if __BYTE_ORDER__ != __ORDER_LITTLE_ENDIAN__
#error "tts needs a little-endian machine"
#endif

enum { INLINE_BYTES = 12, FIRST_SLOTS = 64, QUICK_GROWTH_SLOTS = 1 << 18, LOOK_AHEAD = 12 };
static const uint64_t MIX_A = 0x9e3779b97f4a7c15, MIX_B = 0xd6e8feb86659fd93;

static inline uint64_t mix(uint64_t value) {
    value *= MIX_A;
    return (value ^ value >> 32) * MIX_B;
}

static inline uint64_t load_eight(const char *bytes) {
    uint64_t value;
    memcpy(&value, bytes, sizeof value);
    return value;
}

static NameSlot long_key(const char *text, size_t length) {
    uint64_t hash = 0;
    for (size_t at = 0; at + 8 < length; at += 8)
        hash = mix((hash ^ hash >> 29) + load_eight(text + at));
    hash = mix((hash ^ hash >> 29) + load_eight(text + length - 8));
    return (NameSlot){.head = hash & ~(uint64_t)0xff, .tail = (uint32_t)length};
}

// Reads INLINE_BYTES whatever the length, and masks off the rest: no branch on a short length.
static inline NameSlot padded_key(const char *text, size_t length) {
    static const unsigned char mask[2 * INLINE_BYTES] = {255, 255, 255, 255, 255, 255,
                                                         255, 255, 255, 255, 255, 255};
    if (length > INLINE_BYTES)
        return long_key(text, length);
    const char *keep = (const char *)mask + INLINE_BYTES - length;
    return (NameSlot){.head = load_eight(text) & load_eight(keep),
                      .tail = (uint32_t)((load_eight(text + 4) & load_eight(keep + 4)) >> 32)};
}

static NameSlot key_of(const char *text, size_t length) {
    if (length > INLINE_BYTES)
        return long_key(text, length);
    char padded[INLINE_BYTES] = {0};
    if (length)
        memcpy(padded, text, length);
    return padded_key(padded, length);
}

static inline uint32_t hash_of(NameSlot key) {
    return (uint32_t)(mix(key.head + key.tail * MIX_B) >> 32);
}

// The slot that holds the name, or the free slot where it belongs.
static inline NameSlot *probe(const Names *names, NameSlot key, uint32_t hash, const char *text,
                              size_t length) {
    for (size_t at = hash;; at++) {
        NameSlot *slot = &names->slots[at & (names->slot_count - 1)];
        if (!slot->entry)
            return slot;
        if (slot->head == key.head && slot->tail == key.tail &&
            (length <= INLINE_BYTES ||
             memcmp(names_text(names, slot->entry - 1), text, length) == 0))
            return slot;
    }
}

// Reinserts in order of arrival: early names are the frequent ones, and so are found at the first
// probe.
static void make_room(Names *names, size_t extra) {
    size_t needed = (names->count + extra) * 3 / 2 + 1;
    if (needed <= names->slot_count)
        return;
    if (names->count + extra > MOST_NAMES)
        fail("more than %u distinct names", MOST_NAMES);
    free(names->slots);
    names->slot_count = larger(names->slot_count, FIRST_SLOTS);
    while (names->slot_count < needed)
        names->slot_count *= names->slot_count < QUICK_GROWTH_SLOTS ? 4 : 2;
    names->slots = allocate_aligned(names->slot_count, sizeof *names->slots);
    for (size_t i = 0; i < names->count; i++) {
        names_prefetch(names, names, i + LOOK_AHEAD);
        NameSlot key = padded_key(names_text(names, i), names_length(names, i));
        key.entry = (uint32_t)i + 1;
        *probe(names, key, hash_of(key), names_text(names, i), names_length(names, i)) = key;
    }
}

static void append(Names *names, NameSlot *slot, NameSlot key, const char *text, size_t length) {
    RESERVE(names->starts, names->starts_capacity, names->count + 2);
    names->starts[names->count] = names->text.size;
    buffer_add(&names->text, text, length);
    buffer_pad(&names->text, INLINE_BYTES); // padded_key reads on
    names->starts[++names->count] = ++names->text.size;
    *slot = key;
    slot->entry = (uint32_t)names->count;
}

static uint32_t add_keyed(Names *names, NameSlot key, const char *text, size_t length) {
    make_room(names, 1);
    NameSlot *slot = probe(names, key, hash_of(key), text, length);
    if (!slot->entry)
        append(names, slot, key, text, length);
    return slot->entry - 1;
}

static uint32_t find_keyed(const Names *names, NameSlot key, const char *text, size_t length) {
    return names->count ? probe(names, key, hash_of(key), text, length)->entry - 1 : NO_NAME;
}

uint32_t names_add(Names *names, const char *text, size_t length) {
    return add_keyed(names, key_of(text, length), text, length);
}

uint32_t names_find(const Names *names, const char *text, size_t length) {
    return find_keyed(names, key_of(text, length), text, length);
}

// The key of a piece, with its hash in place of the entry. Starts to fetch its slot.
static inline NameSlot prefetch_piece(const NameSlot *slots, size_t mask, const char *text,
                                      const uint32_t *edges) {
    NameSlot key = padded_key(text + edges[0], edges[1] - edges[0]);
    key.entry = hash_of(key);
    __builtin_prefetch(&slots[key.entry & mask]);
    return key;
}

// A processor waits for only so many cache misses at once, so each fetch starts a fixed number of
// pieces ahead, and the work on the pieces between fills the wait.
void names_add_batch(Names *names, const char *text, const uint32_t *edges, size_t count,
                     uint32_t *numbers, NameRows rows) {
    enum { LEAD = 32 };
    NameSlot keys[NAMES_BATCH];
    make_room(names, count);
    const NameSlot *slots = names->slots;
    size_t mask = names->slot_count - 1;
    for (size_t i = 0; i < smaller(count, LEAD); i++)
        keys[i] = prefetch_piece(slots, mask, text, edges + 2 * i);
    for (size_t i = 0; i < count; i++) {
        if (i + LEAD < count)
            keys[i + LEAD] = prefetch_piece(slots, mask, text, edges + 2 * (i + LEAD));
        const char *start = text + edges[2 * i];
        size_t length = edges[2 * i + 1] - edges[2 * i];
        NameSlot *slot = probe(names, keys[i], keys[i].entry, start, length);
        if (__builtin_expect(!slot->entry, 0))
            append(names, slot, keys[i], start, length);
        numbers[i] = slot->entry - 1;
        __builtin_prefetch((const char *)rows.first + numbers[i] * rows.size);
    }
}

size_t names_add_all(Names *names, const char *text, size_t size) {
    uint32_t edges[2 * NAMES_BATCH], numbers[NAMES_BATCH];
    size_t total = 0;
    for (const char *end = text + size; text < end;) {
        size_t count = 0, at = 0;
        for (; count < NAMES_BATCH && text + at < end && at < INT32_MAX; count++, at++) {
            edges[2 * count] = (uint32_t)at;
            at += strlen(text + at);
            edges[2 * count + 1] = (uint32_t)at;
        }
        names_add_batch(names, text, edges, count, numbers, (NameRows){text, 0});
        text += at;
        total += count;
    }
    return total;
}

static NameSlot key_from(const Names *names, size_t number) {
    return padded_key(names_text(names, number), names_length(names, number));
}

void names_prefetch(const Names *names, const Names *other, size_t number) {
    if (names->slots && number < other->count)
        __builtin_prefetch(
            &names->slots[hash_of(key_from(other, number)) & (names->slot_count - 1)]);
}

uint32_t names_add_from(Names *names, const Names *other, size_t number) {
    names_prefetch(names, other, number + LOOK_AHEAD);
    return add_keyed(names, key_from(other, number), names_text(other, number),
                     names_length(other, number));
}

uint32_t names_find_from(const Names *names, const Names *other, size_t number) {
    names_prefetch(names, other, number + LOOK_AHEAD);
    return find_keyed(names, key_from(other, number), names_text(other, number),
                      names_length(other, number));
}

Names names_copy(const Names *names) {
    Names copy = {0};
    copy.starts = allocate(copy.starts_capacity = names->count + 1, sizeof *copy.starts);
    for (size_t i = 0; i < names->count; i++)
        names_add_from(&copy, names, i);
    return copy;
}

void names_free(Names *names) {
    buffer_free(&names->text);
    free(names->starts);
    free(names->slots);
    *names = (Names){0};
}

// Ranking is a merge sort of our own, since qsort's call for each comparison would take a tenth of
// tts-vocab's time.

enum { PARTS = 8, LEAST_SHARED = 1 << 15 };

typedef struct {
    double score;
    uint32_t prefix; // the first bytes, big-endian: settles most ties without touching the text
    uint32_t number;
} Ranked;

static inline bool precedes(const Names *names, Ranked a, Ranked b) {
    if (__builtin_expect((a.score == b.score) & (a.prefix == b.prefix), 0))
        return strcmp(names_text(names, a.number), names_text(names, b.number)) < 0;
    return (a.score > b.score) | ((a.score == b.score) & (a.prefix < b.prefix));
}

static void merge(const Names *names, const Ranked *left, size_t half, size_t size,
                  Ranked *merged) {
    const Ranked *middle = left + half, *right = middle, *end = left + size;
    while (left < middle && right < end) {
        bool take_right = precedes(names, *right, *left);
        *merged++ = *(take_right ? right : left);
        right += take_right;
        left += !take_right;
    }
    while (left < middle)
        *merged++ = *left++;
    while (right < end)
        *merged++ = *right++;
}

// Merges sorted runs of length `run` until they reach `goal`. Returns the side that they end on.
static Ranked *merge_runs(const Names *names, Ranked *from, Ranked *to, size_t count, size_t run,
                          size_t goal) {
    for (; run < goal; run *= 2) {
        for (size_t at = 0; at < count; at += 2 * run)
            merge(names, from + at, smaller(run, count - at), smaller(2 * run, count - at),
                  to + at);
        Ranked *spare = from;
        from = to;
        to = spare;
    }
    return from;
}

uint32_t *names_ranked(const Names *names, const double *scores) {
    size_t count = names->count;
    Ranked *both = reallocate(NULL, 2 * count, sizeof *both), *from = both, *to = both + count;
    for (size_t i = 0; i < count; i++) {
        uint32_t prefix = 0;
        memcpy(&prefix, names_text(names, i), smaller(names_length(names, i), sizeof prefix));
        from[i] = (Ranked){scores[i], __builtin_bswap32(prefix), (uint32_t)i};
    }
    size_t part = 1; // a power of two, so that every part ends up on the same side
    while (part * PARTS < count)
        part *= 2;
    Ranked *sorted = from;
#pragma omp parallel for schedule(dynamic) num_threads(thread_count()) if (count > LEAST_SHARED)
    for (size_t at = 0; at < count; at += part) {
        Ranked *side = merge_runs(names, from + at, to + at, smaller(part, count - at), 1, part);
        if (at == 0)
            sorted = side;
    }
    from = merge_runs(names, sorted, sorted == from ? to : from, count, part, count);
    uint32_t *order = allocate(count, sizeof *order);
    for (size_t i = 0; i < count; i++)
        order[i] = from[i].number;
    free(both);
    return order;
}
