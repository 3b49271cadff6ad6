#include "format/counts_binary.h"

#include "base/cpu.h"
#include "base/error.h"
#include "base/utf8.h"
#include "io/compression.h"
#include "io/file_type.h"

enum { MOST_PAYLOAD = 1 << 30, STEP_BYTES = 1 << 20 };

// With this many words, numbers of two bytes use nearly all their bits. Deflating those would save
// a tenth of the file, and take most of the time of writing and reading it.
enum { MANY_WORDS = 1 << 14 };

typedef struct {
    char type[4];
    uint32_t size;
} RecordHead;

// The `dense` part of the payload is not compressed.
static void write_in_parts(Output *output, const char *type, const char *payload, size_t size,
                           PackedSpan dense) {
    if (size > MOST_PAYLOAD)
        fail("a single document takes more than the limit of 1 GiB");
    RecordHead head = {{type[0], type[1], type[2], type[3]}, (uint32_t)size};
    uint32_t crc = checksum(checksum(0, &head, sizeof head), payload, size);
    output_write(output, &head, sizeof head);
    output_write(output, payload, dense.start);
    output_write_dense(output, payload + dense.start, dense.size);
    output_write(output, payload + dense.start + dense.size, size - dense.start - dense.size);
    output_write(output, &crc, sizeof crc);
}

static void write_record(Output *output, const char *type, const void *payload, size_t size) {
    write_in_parts(output, type, payload, size, (PackedSpan){0});
}

static void write_new_entries(BinaryCounts *stream, Output *output, const Names *words,
                              const StreamHeader *header) {
    stream->payload.size = 0;
    stream_header_format(header, stream->entries_written, "", &stream->payload);
    stream->entries_written = header->count;
    stream->reading_written = reading_format(header, stream->reading_written, "", &stream->payload);
    if (stream->payload.size)
        write_record(output, "META", stream->payload.bytes, stream->payload.size);
    while (stream->totals.words < words->count) {
        size_t first = stream->totals.words, end = first + 1;
        while (end < words->count && words->starts[end] - words->starts[first] < STEP_BYTES)
            end++;
        write_record(output, "WORD", names_text(words, first),
                     words->starts[end] - words->starts[first]);
        stream->totals.words = end;
    }
}

// False if the lengths pass the limit.
static bool add_to_totals(CountsTotals *totals, const Documents *block) {
    totals->documents += block->count;
    totals->cells += block->cells;
    for (size_t i = 0; i < block->count; i++)
        if (block->lengths[i] > MOST_COUNT || (totals->length += block->lengths[i]) > MOST_COUNT)
            return false;
    return true;
}

void binary_counts_write(BinaryCounts *stream, Output *output, const Names *words,
                         const StreamHeader *header, const Documents *block) {
    if (!stream->started) {
        uint32_t version = FORMAT_VERSION;
        output_write(output, COUNTS_MAGIC, strlen(COUNTS_MAGIC));
        output_write(output, &version, sizeof version);
        stream->started = true;
    }
    write_new_entries(stream, output, words, header);
    if (!block) {
        write_record(output, "DONE", &stream->totals, sizeof stream->totals);
        buffer_free(&stream->payload);
        return;
    }
    if (!add_to_totals(&stream->totals, block))
        fail("the counts add up to more than the limit of 2^53");
    if (block->excerpts.size)
        write_record(output, "text", block->excerpts.bytes, block->excerpts.size);
    stream->payload.size = 0;
    PackedSpan numbers = documents_pack(block, &stream->payload);
    bool is_dense = words->count >= MANY_WORDS && numbers.size == block->cells * sizeof(uint16_t);
    write_in_parts(output, "DOCS", stream->payload.bytes, stream->payload.size,
                   is_dense ? numbers : (PackedSpan){0});
}

static _Noreturn void damaged(const Input *input, const char *how) {
    fail("%s is damaged: %s", input_name(input), how);
}

static void read_exactly(Input *input, void *bytes, size_t size) {
    if (input_read(input, bytes, size) < size)
        fail("%s is cut short: the counts have no end marker; did an earlier stage fail?",
             input_name(input));
}

static RecordHead read_record(Input *input, Buffer *payload) {
    RecordHead head;
    uint32_t crc;
    read_exactly(input, &head, sizeof head);
    if (head.size > MOST_PAYLOAD)
        damaged(input, "a record claims more than the limit of 1 GiB");
    // Room is made as the bytes arrive, so a false size costs nothing.
    for (payload->size = 0; payload->size < head.size;) {
        size_t step = smaller(head.size - payload->size, STEP_BYTES);
        read_exactly(input, buffer_room(payload, step), step);
        payload->size += step;
    }
    read_exactly(input, &crc, sizeof crc);
    if (crc != checksum(checksum(0, &head, sizeof head), buffer_text(payload), payload->size))
        damaged(input, "a record fails its checksum");
    return head;
}

// How many names the bytes hold, each of them valid, terminated and not empty.
static size_t count_names(const Input *input, const Buffer *names) {
    size_t count = 0;
    if (names->size && (names->bytes[names->size - 1] ||
                        utf8_valid_length(names->bytes, names->size) < names->size))
        damaged(input, "a name is not terminated UTF-8");
    for (size_t at = 0; at < names->size; at += strlen(names->bytes + at) + 1, count++)
        if (!names->bytes[at])
            damaged(input, "a name is empty");
    return count;
}

static void take_words(BinaryCounts *stream, const Input *input, Names *words) {
    buffer_room(&stream->payload, NAME_OVERREAD);
    stream->totals.words += count_names(input, &stream->payload);
    names_add_all(words, stream->payload.bytes, stream->payload.size);
    if (words->count != stream->totals.words)
        damaged(input, "a word is listed twice");
}

VECTORISED static bool cells_are_sound(const Documents *block, uint32_t word_count) {
    uint64_t faults = 0, cell = 0;
    for (size_t i = 0; i < block->cells; i++)
        faults |= (block->words[i] >= word_count) | (block->counts[i] - 1 >= MOST_COUNT);
    for (size_t i = 0; i < block->count; i++) {
        if (block->sizes[i] > block->cells - cell)
            return false;
        uint64_t tokens = 0, high_halves = 0; // the second shows where the first has wrapped round
        for (uint64_t end = cell + block->sizes[i]; cell < end; cell++) {
            tokens += block->counts[cell];
            high_halves += block->counts[cell] >> 32;
        }
        faults |= tokens > block->lengths[i] || high_halves > MOST_COUNT >> 32;
    }
    return !faults && cell == block->cells;
}

static void take_documents(BinaryCounts *stream, const Input *input, Documents *block) {
    if (!documents_unpack(block, stream->payload.bytes, stream->payload.size) ||
        !cells_are_sound(block, (uint32_t)stream->totals.words) ||
        !add_to_totals(&stream->totals, block) ||
        (block->names.size && count_names(input, &block->names) != block->count))
        damaged(input, "a block of documents does not add up");
}

static void take_excerpts(BinaryCounts *stream, const Input *input, Documents *block) {
    Buffer texts = stream->excerpts;
    if (!texts.size)
        return;
    size_t count = 0;
    for (size_t at = 0; at < texts.size; at += strlen(texts.bytes + at) + 1)
        count++;
    if (count != block->count || texts.bytes[texts.size - 1] ||
        utf8_valid_length(texts.bytes, texts.size) < texts.size)
        damaged(input, "a block of documents does not match its excerpts");
    stream->excerpts = block->excerpts;
    block->excerpts = texts;
}

static void hold_excerpts(BinaryCounts *stream) {
    Buffer spare = stream->excerpts;
    stream->excerpts = stream->payload;
    stream->payload = spare;
}

static void read_preamble(Input *input) {
    char magic[sizeof COUNTS_MAGIC - 1];
    uint32_t version;
    read_exactly(input, magic, sizeof magic);
    read_exactly(input, &version, sizeof version);
    if (memcmp(magic, COUNTS_MAGIC, sizeof magic) != 0)
        damaged(input, "it does not begin as counts do");
    require_known_version(input_name(input), version);
}

bool binary_counts_read(BinaryCounts *stream, Input *input, Names *words, StreamHeader *header,
                        Documents *block) {
    if (!stream->started)
        read_preamble(input);
    stream->started = true;
    for (;;) {
        RecordHead head = read_record(input, &stream->payload);
        if (memcmp(head.type, "DOCS", 4) == 0) {
            take_documents(stream, input, block);
            take_excerpts(stream, input, block);
            return true;
        }
        if (memcmp(head.type, "DONE", 4) == 0)
            break;
        if (memcmp(head.type, "WORD", 4) == 0)
            take_words(stream, input, words);
        else if (memcmp(head.type, "META", 4) == 0)
            stream_header_parse_lines(header, stream->payload.bytes);
        else if (memcmp(head.type, "text", 4) == 0 && !stream->skips_excerpts)
            hold_excerpts(stream);
        else if (head.type[0] < 'a' || head.type[0] > 'z') // lower case marks an optional record
            damaged(input, "it has a record of an unknown type");
    }
    if (stream->payload.size != sizeof stream->totals ||
        memcmp(stream->payload.bytes, &stream->totals, sizeof stream->totals) != 0)
        damaged(input, "the totals in its end marker do not match its records");
    buffer_free(&stream->payload);
    buffer_free(&stream->excerpts);
    return false;
}
