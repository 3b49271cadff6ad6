// Detection, and each format of count matrix.
#include "harness.h"
#include "import/import.h"

static void read_matrix(const char *path, unsigned mode) {
    ImportOptions options = {(int)(mode % 8) - 1,
                             mode & 8 ? DOCUMENTS_IN_COLUMNS : AS_FORMAT_HAS_IT,
                             .decimal = -1,
                             .depth = mode & 16 ? 100 : 0,
                             .id_column = mode & 32 ? "2" : NULL,
                             .no_header = mode & 64,
                             .round = mode & 128 && !(mode & 16)};
    CountMatrix matrix = {0};
    import_counts(path, &options, &matrix, &(Buffer){0}, NULL);
    Documents block = {0};
    for (int blocks = 0; blocks < 3 && count_matrix_next(&matrix, &block); blocks++)
        for (size_t i = 0; i < block.cells; i++)
            if (block.words[i] >= matrix.words.count || !block.counts[i])
                abort();
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    return try_reader(read_matrix, data, size);
}
