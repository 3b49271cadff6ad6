// The records of binary counts. Each gets a right checksum, which a fuzzer would never guess.
#include <string.h>

#include "base/buffer.h"
#include "harness.h"
#include "io/compression.h"
#include "io/file_type.h"

// A byte gives a record's type by its top two bits, and its size by the rest.
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static const char *const types[] = {"META", "WORD", "DOCS", "DONE"};
    static Buffer stream;
    stream.size = 0;
    buffer_add_text(&stream, COUNTS_MAGIC);
    buffer_add(&stream, &(uint32_t){FORMAT_VERSION}, 4);
    for (size_t at = 0; at < size;) {
        uint32_t length = (uint32_t)smaller(data[at] % 64, size - at - 1);
        size_t start = stream.size;
        buffer_add_text(&stream, types[data[at] / 64]);
        buffer_add(&stream, &length, 4);
        buffer_add(&stream, data + at + 1, length);
        buffer_add(&stream, &(uint32_t){checksum(0, stream.bytes + start, stream.size - start)}, 4);
        at += 1 + length;
    }
    buffer_add_byte(&stream, (char)size);
    return try_reader(read_counts, (const uint8_t *)stream.bytes, stream.size);
}
