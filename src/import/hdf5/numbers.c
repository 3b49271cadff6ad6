#include "import/hdf5/numbers.h"

#include "base/cpu.h"
#include "import/hdf5/library.h"

// Reads a deflated chunk without the library's filters, which are slower than ISA-L and do not
// check that a chunk comes out at its full size.

#ifdef HAVE_ISAL
#include <isa-l/igzip_lib.h>
#else
#include <zlib.h>
#endif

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

// Fills `values` with the whole chunk at `corner`, as the file has its values, each `width` bytes
// wide. Returns false for a chunk that is to be left to the library. `spare` is working room.
static bool read_deflated_chunk(const Dataset *dataset, const size_t corner[2], size_t width,
                                char *values, Buffer *spare) {
    const Node *node = &dataset->node;
    hsize_t start[] = {corner[0], corner[1]}, stored = 0;
    if (WATCHED(hdf5()->H5Dget_chunk_storage_size(node->id, start, &stored)) < 0 || !stored)
        return false;
    if (stored > smaller(hdf5_file_size(), UINT32_MAX))
        node_fail(node, "is damaged: a chunk claims to be larger than the file");
    size_t count = dataset->chunk[0] * dataset->chunk[1], size = count * width;
    char *packed = buffer_room(spare, stored + (dataset->is_shuffled ? size : 0));
    uint32_t skipped_filters = 0;
    checked_for(node, read_raw_chunk(node->id, start, &skipped_filters, packed, stored));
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

enum { SLAB_VALUES = 1 << 16 };

// The types that are read as the file has them. The library turns any other into the last.
// clang-format off
#define INTEGER_TYPES(X) X(INT8, int8_t) X(UINT8, uint8_t) X(INT16, int16_t) X(UINT16, uint16_t) \
    X(INT32, int32_t) X(UINT32, uint32_t) X(INT64, int64_t) X(UINT64, uint64_t)
#define NUMBER_TYPES(X) INTEGER_TYPES(X) X(FLOAT, float) X(DOUBLE, double)

// NOLINTBEGIN(bugprone-macro-parentheses): the arguments are names and types
#define AS_CONSTANT(name, Type) TYPE_##name,
#define AS_WIDTH(name, Type) sizeof(Type),
#define AS_LIBRARY_TYPE(name, Type) *api->H5T_NATIVE_##name##_g,
#define TO_VALUES(name, Type) \
    case TYPE_##name: \
        for (size_t i = 0; i < count; i++) \
            values[i] = (double)((const Type *)source)[i]; \
        break;
#define TO_INDICES(name, Type) \
    case TYPE_##name: \
        for (size_t i = 0; i < count; i++) { \
            outside |= (uint64_t)(int64_t)((const Type *)source)[i] >= limit; \
            indices[i] = (uint32_t)(int64_t)((const Type *)source)[i]; \
        } \
        break;
// NOLINTEND(bugprone-macro-parentheses)
// clang-format on

enum { NUMBER_TYPES(AS_CONSTANT) };
static const size_t WIDTHS[] = {NUMBER_TYPES(AS_WIDTH)};

static hid_t library_type(int number_type) {
    const Hdf5Api *api = hdf5();
    return (hid_t[]){NUMBER_TYPES(AS_LIBRARY_TYPE)}[number_type];
}

VECTORISED static void to_values(int type, const void *restrict source, size_t count,
                                 double *restrict values) {
    switch (type) { NUMBER_TYPES(TO_VALUES) }
}

VECTORISED static bool to_indices(int type, const void *restrict source, size_t count,
                                  uint32_t limit, uint32_t *restrict indices) {
    unsigned outside = 0;
    switch (type) {
        INTEGER_TYPES(TO_INDICES)
    default: // R writes whole numbers as doubles
        for (size_t i = 0; i < count && !outside; i++) {
            double value =
                type == TYPE_FLOAT ? ((const float *)source)[i] : ((const double *)source)[i];
            outside = !(value >= 0 && value < limit) || value != (indices[i] = (uint32_t)value);
        }
    }
    return !outside;
}

// Where the library does the reading, a tile is made of whole chunks, so that none is unpacked
// twice.
static void choose_tile(Numbers *numbers) {
    const Dataset *dataset = &numbers->dataset;
    for (size_t axis = 2, room = SLAB_VALUES; axis-- > 0;) {
        size_t unit = larger(dataset->chunk[axis], 1),
               across = axis ? larger(dataset->chunk[0], 1) : 1;
        size_t units = numbers->reads_chunks ? 1 : larger(room / across / unit, 1);
        numbers->tile[axis] =
            numbers->reads_chunks ? unit : larger(smaller(units * unit, dataset->sizes[axis]), 1);
        room /= numbers->tile[axis];
    }
}

Numbers numbers_open(const Node *group, const char *path, int rank) {
    Numbers numbers = {.dataset = dataset_open(group, path)};
    const Dataset *dataset = &numbers.dataset;
    if (!holds_numbers(dataset) || dataset->rank != rank)
        node_fail(&dataset->node, "is not %s of numbers", rank == 1 ? "a list" : "a matrix");
    bool is_native = false;
    while (!(is_native = hdf5()->H5Tequal(dataset->type, library_type(numbers.number_type)) > 0) &&
           numbers.number_type < TYPE_DOUBLE)
        numbers.number_type++;
    numbers.reads_chunks =
        is_native && dataset->chunk[0] && dataset->is_deflated && !dataset->has_other_filters;
    choose_tile(&numbers);
    numbers.values = allocate(numbers.tile[0] * numbers.tile[1], WIDTHS[numbers.number_type]);
    return numbers;
}

void numbers_close(Numbers *numbers) {
    dataset_close(&numbers->dataset);
    free(numbers->values);
    buffer_free(&numbers->spare);
}

bool numbers_next_tile(Numbers *numbers) {
    const Dataset *dataset = &numbers->dataset;
    size_t *corner = numbers->corner;
    corner[1] += numbers->sizes[1];
    if (corner[1] >= dataset->sizes[1]) {
        corner[0] += numbers->sizes[0];
        corner[1] = 0;
    }
    if (!dataset->count || corner[0] >= dataset->sizes[0])
        return false;
    for (int axis = 0; axis < 2; axis++)
        numbers->sizes[axis] = smaller(numbers->tile[axis], dataset->sizes[axis] - corner[axis]);
    numbers->taken = 0;
    numbers->stride = numbers->tile[1];
    if (numbers->reads_chunks && read_deflated_chunk(dataset, corner, WIDTHS[numbers->number_type],
                                                     numbers->values, &numbers->spare))
        return true;
    numbers->stride = numbers->sizes[1];
    // The library leaves a chunk that was never written alone, if the file names no value for it.
    if (dataset->rank == 2 && dataset->chunk[0])
        memset(numbers->values, 0,
               numbers->sizes[0] * numbers->sizes[1] * WIDTHS[numbers->number_type]);
    dataset_read(dataset, library_type(numbers->number_type), corner, numbers->sizes,
                 numbers->values);
    return true;
}

void numbers_from_tile(const Numbers *numbers, size_t row, size_t first, size_t count,
                       double *values) {
    to_values(numbers->number_type,
              numbers->values + (row * numbers->stride + first) * WIDTHS[numbers->number_type],
              count, values);
}

// Returns where the list's next values lie, and lowers `count` to how many lie there.
static const char *take_some(Numbers *numbers, size_t *count) {
    if (numbers->taken == numbers->sizes[0] && !numbers_next_tile(numbers))
        node_fail(&numbers->dataset.node, "has only %zu values, and the matrix needs more",
                  numbers->dataset.count);
    *count = smaller(*count, numbers->sizes[0] - numbers->taken);
    numbers->taken += *count;
    return numbers->values + (numbers->taken - *count) * WIDTHS[numbers->number_type];
}

void numbers_take(Numbers *numbers, size_t count, double *values) {
    for (size_t done = 0, step; (step = count - done); done += step) {
        const char *source = take_some(numbers, &step);
        to_values(numbers->number_type, source, step, values + done);
    }
}

void numbers_take_indices(Numbers *numbers, size_t count, uint32_t limit, uint32_t *indices) {
    for (size_t done = 0, step; (step = count - done); done += step) {
        const char *source = take_some(numbers, &step);
        if (!to_indices(numbers->number_type, source, step, limit, indices + done))
            node_fail(&numbers->dataset.node,
                      "has an index outside the %u that the matrix's shape allows", limit);
    }
}
