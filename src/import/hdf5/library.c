#include "import/hdf5/library.h"

#include <string.h>

DEFINE_LIBRARY(Hdf5Api, hdf5, HDF5_SYMBOLS, HDF5_SONAME, "libhdf5-dev", "reading HDF5")

herr_t read_raw_chunk(hid_t dataset, const hsize_t *corner, uint32_t *skipped_filters, void *bytes,
                      size_t size) {
#if defined(H5Dread_chunk_vers) && H5Dread_chunk_vers >= 2
    size_t needed = size;
    herr_t status =
        hdf5()->H5Dread_chunk(dataset, H5P_DEFAULT, corner, skipped_filters, bytes, &needed);
    return needed == size ? status : -1;
#else
    (void)size;
    return hdf5()->H5Dread_chunk(dataset, H5P_DEFAULT, corner, skipped_filters, bytes);
#endif
}

enum { LZF_FILTER = 32000, LONG_MATCH = 7 };

// A control byte below 32 is followed by one more than that many literal bytes. Any other has a
// match's length, less 2, in its top 3 bits, where 7 means that the next byte is to be added. Its
// low 5 bits and a further byte are the match's distance, less 1.
// Returns the size of the result, or 0 for damage. With no `out`, it only measures.
static size_t expand(const uint8_t *in, size_t size, uint8_t *out) {
    size_t made = 0;
    for (size_t at = 0, length; at < size; made += length) {
        size_t control = in[at++];
        length = control >> 5;
        if (!length) {
            length = control + 1;
            if (length > size - at)
                return 0;
            if (out)
                memcpy(out + made, in + at, length);
            at += length;
            continue;
        }
        if (size - at < 1U + (length == LONG_MATCH))
            return 0;
        length += 2U + (length == LONG_MATCH ? in[at++] : 0);
        size_t distance = ((control & 31) << 8 | in[at++]) + 1;
        if (distance > made)
            return 0;
        for (size_t i = made; out && i < made + length; i++)
            out[i] = out[i - distance];
    }
    return made;
}

static size_t filter(unsigned flags, size_t setting_count, const unsigned settings[], size_t size,
                     size_t *capacity, void **bytes) {
    (void)setting_count;
    (void)settings;
    size_t whole = flags & H5Z_FLAG_REVERSE ? expand(*bytes, size, NULL) : 0;
    uint8_t *out = whole ? hdf5()->H5allocate_memory(whole, false) : NULL;
    if (!out)
        return 0;
    expand(*bytes, size, out);
    hdf5()->H5free_memory(*bytes);
    *bytes = out;
    return *capacity = whole;
}

bool register_lzf(void) {
    static const H5Z_class2_t lzf = {H5Z_CLASS_T_VERS, LZF_FILTER, .decoder_present = 1,
                                     .name = "lzf", .filter = filter};
    return hdf5()->H5Zregister(&lzf) >= 0;
}
