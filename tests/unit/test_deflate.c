// Deflated pieces hold their bytes, and are the same wherever the library's memory happens to lie.
#include <zlib.h>

#include "check.h"
#include "io/compression.h"

enum { TEXT = 1 << 16, MOST_PIECE = 3000, TRIALS = 8000 };

static void check_inflates_to(const Buffer *deflated, const char *bytes, size_t size) {
    char found[MOST_PIECE + 1];
    z_stream stream = {.next_in = (Bytef *)deflated->bytes,
                       .avail_in = (uInt)deflated->size,
                       .next_out = (Bytef *)found,
                       .avail_out = sizeof found};
    CHECK(inflateInit2(&stream, -MAX_WBITS) == Z_OK && inflate(&stream, Z_SYNC_FLUSH) == Z_OK);
    CHECK(!stream.avail_in && stream.total_out == size && memcmp(found, bytes, size) == 0);
    inflateEnd(&stream);
}

int main(void) {
    static char text[TEXT];
    static void *held[TRIALS];
    for (size_t i = 0; i < TEXT; i++) // letters, and at the end any bytes
        text[i] = (char)(i < TEXT * 7 / 8 ? 'a' + any_below(6) : any_below(256));
    for (size_t trial = 0; trial < TRIALS; trial++) {
        size_t size = trial < 300 ? trial + 1 : MOST_PIECE;
        const char *piece = text + any_below(TEXT - size);
        Buffer first = {0}, second = {0};
        deflate_text(piece, size, &first);
        held[trial] = malloc(16 * (100 + any_below(1000))); // moves what is allocated next
        deflate_text(piece, size, &second);
        CHECK(first.size == second.size && memcmp(first.bytes, second.bytes, first.size) == 0);
        check_inflates_to(&first, piece, size);
        CHECK(size < 12 || !memmem(first.bytes, first.size, piece + size - 12, 12));
        buffer_free(&first);
        buffer_free(&second);
    }
    for (size_t trial = 0; trial < TRIALS; trial++)
        free(held[trial]);
    return 0;
}
