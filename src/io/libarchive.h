// Unpacks zstd, xz, bzip2, tar and zip with libarchive, which is loaded at its first use.
#ifndef TTS_IO_LIBARCHIVE_H
#define TTS_IO_LIBARCHIVE_H

#include "io/bytes.h"
#include "io/file_type.h"

typedef struct Unpacker Unpacker;

// `packed` and `file` are borrowed. Compressed data has one entry, which is all that it holds.
Unpacker *unpacker_of_stream(Input *packed, Packing packing);
Unpacker *unpacker_of_zip(const Input *packed, const SeekableFile *file);
void unpacker_close(Unpacker *unpacker);

// The texts are valid until the next entry.
typedef struct {
    const char *name;
    const char *same_as; // for a hard link, the name of the earlier entry; otherwise NULL
    uint64_t size;
    bool is_file, is_symbolic_link;
} ArchiveEntry;

// False after the last. These two stop with an error if the data is damaged or cut short.
bool unpacker_next(Unpacker *unpacker, ArchiveEntry *entry);
size_t unpacker_read(Unpacker *unpacker, void *bytes, size_t size);

#endif
