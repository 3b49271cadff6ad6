// Decoding, tokenizing, prose, CSV and MALLET lines.
#include "base/utf8.h"
#include "harness.h"
#include "text/counter.h"

static void check_block(void *words, const Documents *block) {
    for (size_t i = 0; i < block->cells; i++) {
        size_t length = names_length(words, block->words[i]);
        if (!length || utf8_valid_length(names_text(words, block->words[i]), length) != length)
            abort();
    }
}

static void read_text(const char *path, unsigned mode) {
    TextOptions options = {.raw = mode & 1, .mallet = (mode & 6) == 2};
    const char *columns[] = {mode & 2 ? "text" : "2", "1"};
    if (mode & 4) {
        options.columns = (TextList){columns, .count = mode & 8 ? 2 : 1};
        options.id_column = mode & 16 ? "1" : NULL;
        options.no_header = mode & 32;
    } else if (mode & 8) {
        options.stop = path;
    }
    Names words = {0};
    WordTotals totals = {0};
    count_text(&(CountJob){.paths = &(TextList){&path, .count = 1},
                           .options = &options,
                           .command = "",
                           .words = &words,
                           .header = &(StreamHeader){0},
                           .sink = check_block,
                           .context = &words,
                           .totals = mode & 64 ? &totals : NULL});
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    return try_reader(read_text, data, size);
}
