// Some cells of a sparse matrix, and the packed form in which most take three to five bytes.
#ifndef TTS_STREAM_CELL_BLOCK_H
#define TTS_STREAM_CELL_BLOCK_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { BLOCK_CELLS = 8192 };

typedef struct {
    size_t count;
    uint32_t places[2][BLOCK_CELLS]; // each cell's row, and its column
    double values[BLOCK_CELLS];
} CellBlock;

// The rows, or the columns, of a block.
typedef struct {
    uint32_t least, most;
    uint8_t width;
    bool rises; // or at least never falls
} PlaceSpan;

typedef struct {
    size_t count, size;
    PlaceSpan spans[2];
    uint8_t value_width; // 8 for doubles, and less for whole numbers
    uint64_t tokens;     // the sum of the values, each rounded; any sum past MOST_COUNT is one more
} PackedCells;

// The count that a value stands for. It must not be negative.
static inline uint64_t rounded_count(double value) {
    return (uint64_t)(int64_t)(value < 0x1p52 ? value + 0.5 : value);
}

// Returns the bytes, which the caller frees, and describes them in `packed`. Spoils the block,
// which must not be empty.
char *cell_block_pack(CellBlock *block, PackedCells *packed);

void cell_block_unpack(CellBlock *block, const PackedCells *packed, const char *bytes);

#endif
