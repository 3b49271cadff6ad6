// Stands in where the build has no libarchive.
#include "base/dynamic.h"
#include "io/libarchive.h"

static _Noreturn void refuse(void) {
    fail_built_without("libarchive", "libarchive-dev",
                       "reading zip, xlsx, qza, tar, zstd, xz or bzip2");
}

Unpacker *unpacker_of_stream(Input *packed, Packing packing) {
    (void)packed, (void)packing;
    refuse();
}

Unpacker *unpacker_of_zip(const Input *packed, const SeekableFile *file) {
    (void)packed, (void)file;
    refuse();
}

void unpacker_close(Unpacker *unpacker) {
    (void)unpacker;
    refuse();
}

bool unpacker_next(Unpacker *unpacker, ArchiveEntry *entry) {
    (void)unpacker, (void)entry;
    refuse();
}

size_t unpacker_read(Unpacker *unpacker, void *bytes, size_t size) {
    (void)unpacker, (void)bytes, (void)size;
    refuse();
}
