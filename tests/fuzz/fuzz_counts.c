// Counts as they come: gzip, binary or TSV.
#include "harness.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    return try_reader(read_counts, data, size);
}
