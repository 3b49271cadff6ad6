#include "stream/codec.h"

#include <stdbool.h>
#include <zlib.h>
#ifdef HAVE_ISAL
#include <isa-l/crc.h>
#include <isa-l/igzip_lib.h>
#endif

#include "base/error.h"

enum { GZIP_WRAPPER = 16, ZLIB_AT_BLOCK_START = 128 };

struct Inflater {
    z_stream zlib;
#ifdef HAVE_ISAL
    bool in_body;
    struct inflate_state isal;
#endif
};

Inflater *inflater_new(void) {
    Inflater *inflater = allocate(1, sizeof *inflater);
    if (inflateInit2(&inflater->zlib, GZIP_WRAPPER + MAX_WBITS) != Z_OK)
        fail("out of memory for gzip");
    return inflater;
}

void inflater_free(Inflater *inflater) {
    if (inflater)
        inflateEnd(&inflater->zlib);
    free(inflater);
}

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

#ifdef HAVE_ISAL

uint32_t checksum(uint32_t crc, const void *bytes, size_t size) {
    return size ? crc32_gzip_refl(crc, bytes, size) : crc;
}

void deflate_piece(const char *bytes, size_t size, Buffer *deflated) {
    struct isal_zstream *stream = allocate(1, sizeof *stream);
    isal_deflate_stateless_init(stream);
    stream->level = 1;
    stream->level_buf_size = ISAL_DEF_LVL1_DEFAULT;
    stream->level_buf = allocate(stream->level_buf_size, 1);
    stream->flush = FULL_FLUSH;
    stream->next_in = (uint8_t *)bytes;
    stream->avail_in = (uint32_t)size;
    stream->next_out = (uint8_t *)buffer_room(deflated, deflated_bound(size));
    stream->avail_out = (uint32_t)deflated_bound(size);
    if (isal_deflate_stateless(stream) != COMP_OK)
        fail("ISA-L could not compress the output");
    deflated->size += stream->total_out;
    free(stream->level_buf);
    free(stream);
}

// zlib reads each member's header, where ISA-L's releases differ; ISA-L reads the rest.
InflateResult inflater_step(Inflater *inflater, ByteWindow *in, ByteWindow *out) {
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

void deflate_piece(const char *bytes, size_t size, Buffer *deflated) {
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
}

InflateResult inflater_step(Inflater *inflater, ByteWindow *in, ByteWindow *out) {
    return zlib_step(&inflater->zlib, in, out, Z_NO_FLUSH);
}

#endif
