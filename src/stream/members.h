// The files of a zip or a tar, to be opened in any order.
#ifndef TTS_STREAM_MEMBERS_H
#define TTS_STREAM_MEMBERS_H

#include "base/names.h"
#include "base/spool.h"
#include "stream/unpacker.h"

typedef struct {
    size_t entry; // its place in the archive, among entries of every kind
    uint64_t size;
    uint64_t offset; // in `copies`
} Member;

// A tar can only be read from end to end, so its files are copied to a spool as they are listed.
// A zip's are unpacked as they are read, unless they are many: libarchive finds each from the
// start.
typedef struct {
    Input *packed;
    Packing packing;
    SeekableFile zip;
    Names names;
    Member *items; // for each name
    size_t capacity;
    Spool copies;
    bool are_copied;
    size_t users;
} Members;

// Takes the input over. Hidden files, and what macOS and Windows leave in folders, are left out.
Members *members_list(Input *packed, Packing packing);

// The file as it lies in the archive. It may be read after the members are released.
Input *members_open(Members *members, size_t number);
void members_release(Members *members);

#endif
