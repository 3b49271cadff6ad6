// A scratch file in $TMPDIR, unlinked at creation so that nothing can leave it behind.
#ifndef TTS_BASE_SPOOL_H
#define TTS_BASE_SPOOL_H

#include <stddef.h>
#include <stdint.h>

// {0} is an empty spool; the file is made by the first append.
typedef struct {
    int descriptor;
    uint64_t size;
} Spool;

// Returns the offset at which the bytes now lie.
uint64_t spool_append(Spool *spool, const void *bytes, size_t size);

// These two act on bytes already appended, and are safe from several threads.
void spool_read(const Spool *spool, uint64_t offset, void *bytes, size_t size);
void spool_write(const Spool *spool, uint64_t offset, const void *bytes, size_t size);

void spool_free(Spool *spool);

// Makes a file in $TMPDIR, and returns its descriptor. The caller frees `*path`.
int create_in_tmpdir(char **path);

#endif
