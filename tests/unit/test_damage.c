// Usage: test_damage counts|cloud|topics|weights FILE
// Cuts FILE at every byte, and flips each of its bits. The reader must refuse the result, or,
// where the bit was padding, read what it read before.
#include <fcntl.h>
#include <stdio.h>
#include <sys/wait.h>
#include <unistd.h>
#include <zlib.h>

#include "base/error.h"
#include "check.h"
#include "format/cloud.h"
#include "format/counts.h"
#include "format/topics.h"
#include "format/weights.h"

static const char *const COPY = "damaged";

static uint64_t mix_in(uint64_t digest, const void *bytes, size_t size) {
    return size ? crc32_z(digest, bytes, size) : digest;
}

static uint64_t digest_of(const Names *names, const Matrix *values) {
    return mix_in(mix_in(0, names->text.bytes, names->text.size), values->values,
                  values->rows * values->columns * sizeof(double));
}

// Frees nothing, as it runs in a child that is about to end.
static uint64_t read_as(const char *kind) {
    if (strcmp(kind, "cloud") == 0) {
        Cloud cloud = cloud_read(COPY);
        return digest_of(&cloud.words, &cloud.points);
    }
    if (strcmp(kind, "topics") == 0) {
        Topics topics = topics_read(COPY);
        return digest_of(&topics.words, &topics.probabilities);
    }
    if (strcmp(kind, "weights") == 0) {
        Weights weights = weights_read(COPY, NULL);
        return digest_of(&weights.documents, &weights.values);
    }
    uint64_t digest = 0;
    CountsReader *reader = counts_open(&COPY, 1);
    for (Documents block = {0}; counts_read(reader, &block);)
        digest = mix_in(mix_in(digest, block.words, block.cells * sizeof *block.words),
                        block.counts, block.cells * sizeof *block.counts);
    return mix_in(digest, reader->words.text.bytes, reader->words.text.size);
}

static void refuse(const char *message) {
    _exit(*message ? EXIT_BAD_DATA : EXIT_BAD_USAGE);
}

// False if the bytes were refused.
static bool is_read(const char *kind, const char *bytes, size_t size, uint64_t *digest) {
    int file = creat(COPY, 0600), ends[2], status;
    CHECK(file >= 0 && write(file, bytes, size) == (ssize_t)size && close(file) == 0 &&
          pipe(ends) == 0);
    if (fork() == 0) {
        on_failure(refuse);
        *digest = read_as(kind);
        _exit(write(ends[1], digest, sizeof *digest) != sizeof *digest);
    }
    CHECK(wait(&status) > 0 && WIFEXITED(status) && WEXITSTATUS(status) <= EXIT_BAD_DATA);
    close(ends[1]);
    bool was_read = read(ends[0], digest, sizeof *digest) > 0;
    close(ends[0]);
    return was_read;
}

int main(int argc, char **argv) {
    static char bytes[1 << 12];
    CHECK(argc == 3);
    FILE *file = fopen(argv[2], "rb");
    CHECK(file);
    size_t size = fread(bytes, 1, sizeof bytes, file), harmless = 0;
    fclose(file);
    uint64_t whole, found;
    CHECK(is_read(argv[1], bytes, size, &whole));
    for (size_t at = 0; at < size; at++) {
        CHECK(!is_read(argv[1], bytes, at, &found));
        for (int bit = 0; bit < 8; bit++) {
            bytes[at] = (char)(bytes[at] ^ 1 << bit);
            bool was_read = is_read(argv[1], bytes, size, &found);
            CHECK(!was_read || found == whole);
            harmless += was_read;
            bytes[at] = (char)(bytes[at] ^ 1 << bit);
        }
    }
    CHECK(harmless < size / 4);
    return 0;
}
