// Runs a reader on a fuzzer's bytes. Refusing them is fine; a crash, a hang or a sanitizer's
// report is a find.
#ifndef TTS_TESTS_FUZZ_HARNESS_H
#define TTS_TESTS_FUZZ_HARNESS_H

#include <stddef.h>
#include <stdint.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

// The last byte becomes `mode`, for choosing options; the rest is the file at `path`.
typedef void Reader(const char *path, unsigned mode);
int try_reader(Reader *reader, const uint8_t *data, size_t size);

// A Reader of counts, to their end.
void read_counts(const char *path, unsigned mode);

#endif
