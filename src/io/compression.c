#include "io/compression.h"

#include <string.h>

#include "base/error.h"
#include "base/memory.h"
#include "io/gzip.h"
#include "io/libarchive.h"

typedef struct {
    Input *packed;
    Unpacker *unpacker;
} Decompressor;

static size_t decompress_some(void *state, void *bytes, size_t size) {
    Decompressor *decompressor = state;
    size_t got = unpacker_read(decompressor->unpacker, bytes, size);
    origin_add(input_origin(decompressor->packed), AS_STREAM, got);
    return got;
}

static void close_decompressor(void *state) {
    Decompressor *decompressor = state;
    unpacker_close(decompressor->unpacker);
    input_close(decompressor->packed);
    free(decompressor);
}

static Input *input_of_compressed(Input *packed, Packing packing) {
    static const SourceKind source = {decompress_some, close_decompressor};
    Decompressor *decompressor = allocate(1, sizeof *decompressor);
    *decompressor = (Decompressor){packed, unpacker_of_stream(packed, packing)};
    unpacker_next(decompressor->unpacker, &(ArchiveEntry){0});
    return input_of_source(input_name(packed), &source, decompressor, input_origin(packed));
}

// Returns NULL if the input is not compressed.
static Input *without_one_layer(Input *input) {
    size_t size;
    const char *start = input_peek(input, 2, &size);
    if (is_gzip(start, size))
        return input_of_gzip(input);
    start = input_peek(input, 10, &size);
    // pzstd begins with a frame that is to be skipped, of which there are sixteen kinds.
    bool is_skippable =
        size >= 4 && (start[0] & 0xf0) == 0x50 && memcmp(start + 1, "\x2a\x4d\x18", 3) == 0;
    if (is_skippable || (size >= 4 && memcmp(start, "\x28\xb5\x2f\xfd", 4) == 0))
        return input_of_compressed(input, PACKED_ZSTD);
    if (size >= 5 && memcmp(start, "\3757zXZ", 5) == 0)
        return input_of_compressed(input, PACKED_XZ);
    // After the level come the digits of pi, or in an empty file those of its square root.
    size_t mark = size > 4 ? size - 4 : 0;
    if (mark && memcmp(start, "BZh", 3) == 0 &&
        (memcmp(start + 4, "1AY&SY", mark) == 0 || memcmp(start + 4, "\027rE8P\x90", mark) == 0))
        return input_of_compressed(input, PACKED_BZIP2);
    return NULL;
}

enum { MOST_LAYERS = 8 };

void require_few_layers(const Input *input, unsigned layers) {
    if (layers > MOST_LAYERS)
        fail("%s is nested more than the limit of %d layers deep, and may unpack without end",
             input_origin(input)->name, MOST_LAYERS);
}

Input *decompressed(Input *input) {
    unsigned layers = 0;
    for (Input *inner; (inner = without_one_layer(input)); input = inner)
        require_few_layers(inner, ++layers);
    return input;
}
