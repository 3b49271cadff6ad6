#include "stream/gzip_input.h"

#include "base/error.h"
#include "stream/codec.h"

enum { RAW_SIZE = 128 << 10 };

typedef struct {
    Input *packed;
    ByteWindow raw; // read from `packed` and not yet used
    Inflater *inflater;
    bool in_member;
    unsigned char raw_bytes[];
} Gzip;

bool is_gzip(const void *bytes, size_t size) {
    return size && memcmp(bytes, "\x1f\x8b", smaller(size, 2)) == 0;
}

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
        bool had_input = refill(gzip);
        InflateResult result = inflater_step(gzip->inflater, &gzip->raw, &out);
        if (result == INFLATE_DAMAGED)
            fail("%s is damaged: its gzip data fails its check", input_name(gzip->packed));
        gzip->in_member = result == INFLATE_GOES_ON;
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

Input *input_of_gzip(Input *packed) {
    static const SourceKind source = {inflate_some, close_gzip};
    Gzip *gzip = reallocate(NULL, 1, sizeof *gzip + RAW_SIZE);
    *gzip = (Gzip){packed, .inflater = inflater_new()};
    return input_of_source(input_name(packed), &source, gzip, input_origin(packed));
}
