#include "stream/cell_block.h"

#include <string.h>

#include "base/cpu.h"
#include "base/memory.h"
#include "base/number.h"
#include "numeric/narrow.h"

// Leaves the places counted from the least of them.
VECTORISED static PlaceSpan shift_places(uint32_t *places, size_t count) {
    uint32_t least = places[0], most = places[0], falls = 0;
    for (size_t i = 1; i < count; i++) {
        least = places[i] < least ? places[i] : least;
        most = places[i] > most ? places[i] : most;
        falls |= places[i] < places[i - 1];
    }
    for (size_t i = 0; least && i < count; i++)
        places[i] -= least;
    return (PlaceSpan){least, most, width_for_32(&(uint32_t){most - least}, 1), !falls};
}

// Adding 2^52 leaves a small whole number in the low bits of a double, and needs no test of range
// beforehand. Returns false unless all the values are whole and from 0 to below 2^31.
VECTORISED static bool as_integers(const double *values, size_t count, uint32_t *integers,
                                   uint64_t *sum) {
    uint64_t misfit = 0, total = 0;
    for (size_t i = 0; i < count; i++) {
        double shifted = values[i] + 0x1p52;
        uint64_t bits;
        memcpy(&bits, &shifted, sizeof bits);
        bits ^= 0x4330000000000000;
        misfit |= bits >> 31 | (uint64_t)(shifted - 0x1p52 != values[i]);
        integers[i] = (uint32_t)bits;
        total += bits;
    }
    *sum = total;
    return !misfit;
}

static uint64_t rounded_sum(const double *values, size_t count) {
    uint64_t sum = 0;
    for (size_t i = 0; i < count && sum <= MOST_COUNT; i++)
        sum += values[i] > (double)MOST_COUNT ? MOST_COUNT + 1
               : values[i] > 0                ? rounded_count(values[i])
                                              : 0;
    return smaller(sum, MOST_COUNT + 1);
}

char *cell_block_pack(CellBlock *block, PackedCells *packed) {
    size_t count = block->count;
    uint32_t integers[BLOCK_CELLS];
    *packed = (PackedCells){.count = count, .value_width = sizeof(double)};
    if (as_integers(block->values, count, integers, &packed->tokens))
        packed->value_width = width_for_32(integers, count);
    else
        packed->tokens = rounded_sum(block->values, count);
    for (int axis = 0; axis < 2; axis++)
        packed->spans[axis] = shift_places(block->places[axis], count);
    packed->size =
        count * ((size_t)packed->value_width + packed->spans[0].width + packed->spans[1].width);
    char *bytes = reallocate(NULL, packed->size, 1), *at = bytes;
    for (int axis = 0; axis < 2; axis++)
        at = narrow_32(at, packed->spans[axis].width, block->places[axis], count);
    if (packed->value_width == sizeof(double))
        memcpy(at, block->values, count * sizeof(double));
    else
        narrow_32(at, packed->value_width, integers, count);
    return bytes;
}

VECTORISED void cell_block_unpack(CellBlock *block, const PackedCells *packed, const char *bytes) {
    size_t count = block->count = packed->count;
    for (int axis = 0; axis < 2; axis++) {
        uint32_t *places = block->places[axis], least = packed->spans[axis].least;
        bytes = widen_32(places, count, bytes, packed->spans[axis].width);
        for (size_t i = 0; least && i < count; i++)
            places[i] += least;
    }
    if (packed->value_width == sizeof(double)) {
        memcpy(block->values, bytes, count * sizeof(double));
        return;
    }
    uint32_t integers[BLOCK_CELLS];
    widen_32(integers, count, bytes, packed->value_width);
    for (size_t i = 0; i < count; i++)
        block->values[i] = (int32_t)integers[i];
}
