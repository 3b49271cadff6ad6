#include "stream/origin.h"

#include <inttypes.h>

#include "base/error.h"
#include "base/memory.h"

// Any file may unpack to this much, since honest tables of zeros pack as tightly as anything.
// Beyond it, a plain stream may grow more than an archive, as it takes no room on the disk. Its
// limit is above the 1032 to 1 that gzip can reach, so that no gzip file is refused.
enum { ALWAYS_ALLOWED = 1 << 30, STREAM_GROWTH = 5000, ARCHIVE_GROWTH = 500 };

Origin *origin_new(const char *name, uint64_t size) {
    Origin *origin = allocate(1, sizeof *origin);
    *origin = (Origin){copy_text(name), size, .users = 1};
    return origin;
}

Origin *origin_share(Origin *origin) {
    origin->users++;
    return origin;
}

void origin_release(Origin *origin) {
    if (--origin->users)
        return;
    free(origin->name);
    free(origin);
}

void origin_expect(const Origin *origin, Unpacking way, uint64_t size) {
    int growth = way == AS_STREAM ? STREAM_GROWTH : ARCHIVE_GROWTH;
    double total = (double)origin->unpacked[way] + (double)size;
    if (total > ALWAYS_ALLOWED && total > growth * (double)origin->size)
        fail("%s unpacks to more than the limit of 1 GiB and %d times its %" PRIu64
             " bytes, as a decompression bomb does; if it is sound, unpack it first",
             origin->name, growth, origin->size);
}

void origin_add(Origin *origin, Unpacking way, uint64_t size) {
    origin_expect(origin, way, size);
    origin->unpacked[way] += size;
}
