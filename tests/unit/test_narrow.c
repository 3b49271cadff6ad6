// Whole numbers packed into 1, 2, 4 or 8 bytes, against a loop over their bytes.
#include "check.h"
#include "numeric/packed_integers.h"

enum { MOST = 200, GUARD = 0x55 };

static void check_width(unsigned width, size_t count, size_t offset) {
    uint64_t values[MOST], wide[MOST];
    uint32_t halves[MOST], wide_halves[MOST];
    float floats[MOST];
    char expected[8 * MOST + 16], packed[sizeof expected], *start = packed + offset;
    memset(expected, GUARD, sizeof expected);
    size_t greatest = any_below(count); // the one value that needs the whole width
    for (size_t i = 0; i < count; i++) {
        values[i] = i == greatest ? UINT64_MAX >> (64 - 8 * width) : any_below(256);
        halves[i] = (uint32_t)values[i];
        for (size_t byte = 0; byte < width; byte++)
            expected[offset + i * width + byte] = (char)(values[i] >> 8 * byte);
    }
    CHECK(width_for_64(values, count) == width && width_for_32(halves, count) == smaller(width, 4));
    memset(packed, GUARD, sizeof packed);
    CHECK(narrow_64(start, width, values, count) == start + count * width);
    CHECK(memcmp(packed, expected, sizeof packed) == 0);
    widen_64(wide, count, start, width);
    widen_32(wide_halves, count, start, width);
    widen_to_float(floats, count, start, width);
    for (size_t i = 0; i < count; i++)
        CHECK(wide[i] == values[i] && wide_halves[i] == halves[i] && floats[i] == (float)values[i]);
    if (width == 8)
        return;
    memset(packed, GUARD, sizeof packed);
    narrow_32(start, width, halves, count);
    CHECK(memcmp(packed, expected, sizeof packed) == 0);
}

int main(void) {
    for (unsigned width = 1; width <= 8; width *= 2)
        for (size_t count = 1; count <= MOST; count++)
            check_width(width, count, count % 8);
    report_vectorised("packing");
    return 0;
}
