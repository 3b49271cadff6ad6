#include "io/compression.h"

#include <stdbool.h>
#include <string.h>
#include <zlib.h>

#include "base/error.h"
#include "base/memory.h"
#include "io/file_type.h"
#include "io/libarchive.h"

#ifdef HAVE_ISAL
#include <isa-l/crc.h>
#include <isa-l/igzip_lib.h>
#endif

enum { GZIP_WRAPPER = 16, ZLIB_AT_BLOCK_START = 128 };

typedef struct Inflater Inflater;

struct Inflater {
    z_stream zlib;
#ifdef HAVE_ISAL
    bool in_body;
    struct inflate_state isal;
#endif
};

// Inflates gzip members, one after another, and checks their headers and trailers. A step moves
// both windows on as far as it can.
static Inflater *inflater_new(void) {
    Inflater *inflater = allocate(1, sizeof *inflater);
    if (inflateInit2(&inflater->zlib, GZIP_WRAPPER + MAX_WBITS) != Z_OK)
        fail("out of memory for gzip");
    return inflater;
}

static void inflater_free(Inflater *inflater) {
    if (inflater)
        inflateEnd(&inflater->zlib);
    free(inflater);
}

typedef struct {
    unsigned char *next;
    uint32_t left;
} ByteWindow;

typedef enum { INFLATE_GOES_ON, INFLATE_MEMBER_ENDED, INFLATE_DAMAGED } InflateResult;

static InflateResult zlib_step(z_stream *zlib, ByteWindow *in, ByteWindow *out, int flush) {
    zlib->next_in = in->next;
    zlib->avail_in = in->left;
    zlib->next_out = out->next;
    zlib->avail_out = out->left;
    int status = inflate(zlib, flush);
    *in = (ByteWindow){zlib->next_in, zlib->avail_in};
    *out = (ByteWindow){zlib->next_out, zlib->avail_out};
    if (status == Z_MEM_ERROR)
        fail("out of memory for gzip");
    if (status != Z_STREAM_END)
        return status == Z_OK || status == Z_BUF_ERROR ? INFLATE_GOES_ON : INFLATE_DAMAGED;
    inflateReset(zlib);
    return INFLATE_MEMBER_ENDED;
}

static size_t deflated_bound(size_t size) {
    return size + size / 8 + 1024;
}

// A block of literals in the fixed Huffman code of RFC 1951, section 3.2.6, and then the empty
// stored block that brings the stream to a byte boundary. Codes go in from their highest bit.
static void add_literal_block(const char *bytes, size_t size, Buffer *deflated) {
    enum { FIXED_CODE_HEAD = 2, HEAD_BITS = 3, END_CODE_BITS = 7, FIRST_LONG = 144 };
    unsigned pending = FIXED_CODE_HEAD, count = HEAD_BITS;
    for (size_t i = 0; i < size; i++) {
        unsigned byte = (unsigned char)bytes[i],
                 code = byte < FIRST_LONG ? 0x30 + byte : 0x190 + byte - FIRST_LONG;
        for (unsigned bit = byte < FIRST_LONG ? 8 : 9; bit-- > 0;)
            pending |= (code >> bit & 1) << count++;
        for (; count >= 8; count -= 8, pending >>= 8)
            buffer_add_byte(deflated, (char)pending);
    }
    // The code that ends a block, and the head of a stored one, are all zeros.
    for (unsigned at = 0; at < count + END_CODE_BITS + HEAD_BITS; at += 8, pending >>= 8)
        buffer_add_byte(deflated, (char)pending);
    buffer_add(deflated, "\0\0\xff\xff", 4);
}

// Each library has an add_blocks, which deflates a piece and returns where its own first block
// lies.

#ifdef HAVE_ISAL

uint32_t checksum(uint32_t crc, const void *bytes, size_t size) {
    return size ? crc32_gzip_refl(crc, bytes, size) : crc;
}

// Writes whole blocks past the end of `deflated`, and returns their size.
static size_t flush_isal(struct isal_zstream *stream, size_t size, Buffer *deflated) {
    uint32_t room = (uint32_t)deflated_bound(size);
    stream->avail_in = (uint32_t)size;
    stream->next_out = (uint8_t *)buffer_room(deflated, room);
    stream->avail_out = room;
    if (isal_deflate(stream) != COMP_OK || stream->avail_in || !stream->avail_out)
        fail("ISA-L could not compress the output");
    return room - stream->avail_out;
}

// When ISA-L's vector code begins a stream, its choice of matches can depend on the address of the
// stream, so that about one piece in a thousand differs between runs. A short first flush keeps
// that code from the beginning. ISA-L would store so few bytes, so they go out as literals.
static size_t add_blocks(const char *bytes, size_t size, Buffer *deflated) {
    enum { HEAD = 16 };
    add_literal_block(bytes, smaller(size, HEAD), deflated);
    size_t start = deflated->size;
    if (size <= HEAD)
        return start;
    struct isal_zstream *stream = allocate(1, sizeof *stream);
    isal_deflate_init(stream);
    stream->level = 1;
    stream->level_buf_size = ISAL_DEF_LVL1_DEFAULT;
    stream->level_buf = allocate(stream->level_buf_size, 1);
    stream->flush = SYNC_FLUSH;
    stream->next_in = (uint8_t *)bytes;
    flush_isal(stream, HEAD, deflated);
    size_t made = flush_isal(stream, size - HEAD, deflated);
    deflated->size += made;
    free(stream->level_buf);
    free(stream);
    return start;
}

// zlib reads each member's header, where ISA-L's releases differ; ISA-L reads the rest.
static InflateResult inflater_step(Inflater *inflater, ByteWindow *in, ByteWindow *out) {
    struct inflate_state *isal = &inflater->isal;
    if (!inflater->in_body) {
        InflateResult result = zlib_step(&inflater->zlib, in, out, Z_BLOCK);
        if (result != INFLATE_GOES_ON || !(inflater->zlib.data_type & ZLIB_AT_BLOCK_START))
            return result;
        inflateReset(&inflater->zlib);
        isal_inflate_init(isal);
        isal->crc_flag = ISAL_GZIP_NO_HDR_VER;
    }
    isal->next_in = in->next;
    isal->avail_in = in->left;
    isal->next_out = out->next;
    isal->avail_out = out->left;
    if (isal_inflate(isal) != ISAL_DECOMP_OK)
        return INFLATE_DAMAGED;
    *in = (ByteWindow){isal->next_in, isal->avail_in};
    *out = (ByteWindow){isal->next_out, isal->avail_out};
    inflater->in_body = isal->block_state != ISAL_BLOCK_FINISH;
    return inflater->in_body ? INFLATE_GOES_ON : INFLATE_MEMBER_ENDED;
}

#else

uint32_t checksum(uint32_t crc, const void *bytes, size_t size) {
    return size ? (uint32_t)crc32_z(crc, bytes, size) : crc;
}

static size_t add_blocks(const char *bytes, size_t size, Buffer *deflated) {
    z_stream stream = {.next_in = (Bytef *)bytes,
                       .avail_in = (uInt)size,
                       .next_out = (Bytef *)buffer_room(deflated, deflated_bound(size)),
                       .avail_out = (uInt)deflated_bound(size)};
    if (deflateInit2(&stream, Z_BEST_SPEED, Z_DEFLATED, -MAX_WBITS, 8, Z_DEFAULT_STRATEGY) !=
            Z_OK ||
        deflate(&stream, Z_SYNC_FLUSH) != Z_OK || !stream.avail_out)
        fail("zlib could not compress the output");
    deflated->size += stream.total_out;
    deflateEnd(&stream);
    return deflated->size - stream.total_out;
}

static InflateResult inflater_step(Inflater *inflater, ByteWindow *in, ByteWindow *out) {
    return zlib_step(&inflater->zlib, in, out, Z_NO_FLUSH);
}

#endif

void deflate_piece(const char *bytes, size_t size, Buffer *deflated) {
    add_blocks(bytes, size, deflated);
}

// Both libraries store a piece that coding would make longer, and neither can be told not to.
void deflate_text(const char *bytes, size_t size, Buffer *deflated) {
    enum { TYPE_BITS = 6 };
    size_t start = deflated->size, library_block = add_blocks(bytes, size, deflated);
    if (library_block == deflated->size || deflated->bytes[library_block] & TYPE_BITS)
        return;
    deflated->size = start;
    add_literal_block(bytes, size, deflated);
}

enum { RAW_SIZE = 128 << 10 };

typedef struct {
    Input *packed;
    ByteWindow raw; // read from `packed` and not yet used
    Inflater *inflater;
    bool in_member, may_hold_output;
    unsigned char raw_bytes[];
} Gzip;

static bool refill(Gzip *gzip) {
    if (!gzip->raw.left)
        gzip->raw = (ByteWindow){
            gzip->raw_bytes, (uint32_t)input_read_some(gzip->packed, gzip->raw_bytes, RAW_SIZE)};
    return gzip->raw.left > 0;
}

// Steps over the zeros with which tapes and some servers pad a file. Any other bytes that begin no
// member end the data, as they do for gzip.
static bool find_member(Gzip *gzip) {
    while (refill(gzip) && *gzip->raw.next == 0)
        gzip->raw = (ByteWindow){gzip->raw.next + 1, gzip->raw.left - 1};
    if (gzip->raw.left == 1) {
        gzip->raw_bytes[0] = *gzip->raw.next;
        size_t more = input_read_some(gzip->packed, gzip->raw_bytes + 1, RAW_SIZE - 1);
        gzip->raw = (ByteWindow){gzip->raw_bytes, (uint32_t)more + 1};
    }
    if (is_gzip(gzip->raw.next, gzip->raw.left))
        return true;
    unsigned long long ignored = 0;
    for (; refill(gzip); gzip->raw.left = 0)
        ignored += gzip->raw.left;
    if (ignored)
        warning("%s: ignored %llu byte%s after the end of its gzip data", input_name(gzip->packed),
                ignored, plural(ignored));
    return false;
}

static size_t inflate_some(void *state, void *bytes, size_t size) {
    Gzip *gzip = state;
    ByteWindow out = {bytes, (uint32_t)size};
    while (out.left == size && (gzip->in_member || find_member(gzip))) {
        // The inflater may hold bytes back, and those must not wait for more input.
        bool had_input = gzip->may_hold_output || refill(gzip);
        InflateResult result = inflater_step(gzip->inflater, &gzip->raw, &out);
        if (result == INFLATE_DAMAGED)
            fail("%s is damaged: its gzip data fails its check", input_name(gzip->packed));
        gzip->in_member = result == INFLATE_GOES_ON;
        gzip->may_hold_output = gzip->in_member && !out.left;
        if (gzip->in_member && !had_input && out.left == size)
            fail("%s is cut short: its gzip data has no end; did an earlier stage fail?",
                 input_name(gzip->packed));
    }
    origin_add(input_origin(gzip->packed), AS_STREAM, size - out.left);
    return size - out.left;
}

static void close_gzip(void *state) {
    Gzip *gzip = state;
    input_close(gzip->packed);
    inflater_free(gzip->inflater);
    free(gzip);
}

// Takes `packed` over. Other bytes after a whole member are left out, with a warning.
static Input *input_of_gzip(Input *packed) {
    static const SourceKind source = {inflate_some, close_gzip};
    Gzip *gzip = reallocate(NULL, 1, sizeof *gzip + RAW_SIZE);
    *gzip = (Gzip){packed, .inflater = inflater_new()};
    return input_of_source(input_name(packed), &source, gzip, input_origin(packed));
}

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

enum { MOST_LAYERS = 8 };

void require_few_layers(const Input *input, unsigned layers) {
    if (layers > MOST_LAYERS)
        fail("%s is nested more than the limit of %d layers deep, and may unpack without end",
             input_origin(input)->name, MOST_LAYERS);
}

Input *decompressed(Input *input) {
    unsigned layers = 0;
    for (Packing packing; (packing = compression_of(input));) {
        input = packing == PACKED_GZIP ? input_of_gzip(input) : input_of_compressed(input, packing);
        require_few_layers(input, ++layers);
    }
    return input;
}
