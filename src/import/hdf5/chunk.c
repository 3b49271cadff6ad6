#include "import/hdf5/chunk.h"

#ifdef HAVE_ISAL
#include <isa-l/igzip_lib.h>
#else
#include <zlib.h>
#endif

#include "base/cpu.h"

// Whether the zlib stream is sound and makes exactly `size` bytes.
static bool inflate_whole(char *packed, size_t packed_size, char *bytes, size_t size) {
#ifdef HAVE_ISAL
    struct inflate_state state;
    isal_inflate_init(&state);
    state.crc_flag = ISAL_ZLIB;
    state.next_in = (uint8_t *)packed;
    state.avail_in = (uint32_t)packed_size;
    state.next_out = (uint8_t *)bytes;
    state.avail_out = (uint32_t)size;
    return isal_inflate(&state) == ISAL_DECOMP_OK && state.block_state == ISAL_BLOCK_FINISH &&
           !state.avail_out;
#else
    uLongf made = size;
    return uncompress((Bytef *)bytes, &made, (Bytef *)packed, packed_size) == Z_OK && made == size;
#endif
}

static inline void interleave(char *restrict values, const char *restrict planes, size_t count,
                              size_t width) {
    for (size_t i = 0; i < count; i++)
        for (size_t byte = 0; byte < width; byte++)
            values[i * width + byte] = planes[byte * count + i];
}

// The shuffle filter stores all the first bytes, then all the second, and so on. A constant width
// lets the compiler use vectors.
VECTORISED static void unshuffle(char *restrict values, const char *restrict planes, size_t count,
                                 size_t width) {
    if (width == 8)
        interleave(values, planes, count, 8);
    else if (width == 4)
        interleave(values, planes, count, 4);
    else
        interleave(values, planes, count, width);
}

bool read_deflated_chunk(const Dataset *dataset, const size_t corner[2], size_t width, char *values,
                         Buffer *spare) {
    const Node *node = &dataset->node;
    hsize_t start[] = {corner[0], corner[1]}, stored = 0;
    if (hdf5()->H5Dget_chunk_storage_size(node->id, start, &stored) < 0 || !stored)
        return false;
    if (stored > smaller(hdf5_file_size(), UINT32_MAX))
        node_fail(node, "is damaged: a chunk claims to be larger than the file");
    size_t count = dataset->chunk[0] * dataset->chunk[1], size = count * width;
    char *packed = buffer_room(spare, stored + (dataset->is_shuffled ? size : 0));
    uint32_t skipped_filters = 0;
    checked_for(node,
                hdf5()->H5Dread_chunk(node->id, H5P_DEFAULT, start, &skipped_filters, packed));
    if (skipped_filters)
        return false;
    if (!inflate_whole(packed, stored, dataset->is_shuffled ? packed + stored : values, size)) {
        if (stored == size) // a writer may leave the chunks at the edges unfiltered
            return false;
        node_fail(node, "is damaged: a compressed chunk fails its check");
    }
    if (dataset->is_shuffled)
        unshuffle(values, packed + stored, count, width);
    return true;
}
