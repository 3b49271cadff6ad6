#include "io/libarchive.h"

#include <archive.h>
#include <archive_entry.h>
#include <locale.h>
#include <string.h>
#include <unistd.h>

#include "base/dynamic.h"
#include "base/error.h"
#include "base/memory.h"

// clang-format off
#define ARCHIVE_SYMBOLS(X) \
    X(archive_read_new) X(archive_read_free) X(archive_read_open) X(archive_read_append_filter) \
    X(archive_read_support_format_raw) X(archive_read_support_format_tar) \
    X(archive_read_support_format_zip_seekable) X(archive_read_set_options) \
    X(archive_read_set_seek_callback) X(archive_read_next_header) X(archive_read_data) \
    X(archive_read_header_position) X(archive_filter_bytes) X(archive_error_string) \
    X(archive_entry_pathname) X(archive_entry_hardlink) X(archive_entry_size) \
    X(archive_entry_filetype) X(archive_entry_is_encrypted) X(archive_read_support_format_empty)
// clang-format on

DECLARE_LIBRARY(ArchiveApi, archive_api, ARCHIVE_SYMBOLS);
DEFINE_LIBRARY(ArchiveApi, archive_api, ARCHIVE_SYMBOLS, ARCHIVE_SONAME, "libarchive-dev",
               "reading zip, tar, zstd, xz or bzip2")

enum { BLOCK = 16 << 10 };

struct Unpacker {
    struct archive *reader;
    Packing packing;
    const char *name;
    Input *stream;            // for all but a zip
    const SeekableFile *file; // for a zip
    int64_t position;
    locale_t names_locale; // libarchive spells names in the locale's encoding, and ours is UTF-8
    bool is_encrypted, is_ended;
    char *block;
};

static bool is_archive(const Unpacker *unpacker) {
    return unpacker->packing == PACKED_TAR || unpacker->packing == PACKED_ZIP;
}

// libarchive has no codes for sound data that it cannot unpack, so its message must tell.
static void refuse_unsupported(const char *name, const char *cause) {
    if (strstr(cause, "deflation-64"))
        fail("%s is a zip packed with Deflate64, as Windows packs large files, and that is not "
             "read; unpack it with unzip or 7z",
             name);
    if (strstr(cause, "Unsupported ZIP compression"))
        fail("%s is a zip packed by a method that is not read (%s); unpack it with 7z", name,
             cause);
    if (strstr(cause, "requires too much memory"))
        fail("%s is zstd with a window of over 128 MiB, which is not read; pipe it in from "
             "'zstd -dc --long=31'",
             name);
}

static _Noreturn void fail_damaged(const Unpacker *unpacker, const char *cause) {
    if (unpacker->is_encrypted)
        fail("%s is encrypted; unzip it first", unpacker->name);
    if (!cause)
        cause = archive_api()->archive_error_string(unpacker->reader);
    if (cause)
        refuse_unsupported(unpacker->name, cause);
    if (!cause || strstr(cause, "Unrecognized archive format"))
        cause = unpacker->file ? "no list of files at its end" : "it cannot be unpacked";
    fail("%s is damaged or cut short: its %s data is not whole (%.*s)", unpacker->name,
         packing_name(unpacker->packing), (int)strcspn(cause, "\n"), cause);
}

static la_ssize_t supply(struct archive *reader, void *state, const void **bytes) {
    (void)reader;
    Unpacker *unpacker = state;
    *bytes = unpacker->block;
    ssize_t got =
        unpacker->file
            ? pread(unpacker->file->descriptor, unpacker->block, BLOCK, unpacker->position)
            : (ssize_t)input_read_some(unpacker->stream, unpacker->block, BLOCK);
    unpacker->position += got;
    return got;
}

static la_int64_t seek(struct archive *reader, void *state, la_int64_t offset, int whence) {
    (void)reader;
    Unpacker *unpacker = state;
    int64_t base = whence == SEEK_SET   ? 0
                   : whence == SEEK_CUR ? unpacker->position
                                        : (int64_t)unpacker->file->size;
    if (offset < -base || offset > (int64_t)unpacker->file->size - base)
        return ARCHIVE_FATAL;
    return unpacker->position = base + offset;
}

static void choose_format(Unpacker *unpacker) {
    static const int filters[] = {[PACKED_ZSTD] = ARCHIVE_FILTER_ZSTD,
                                  [PACKED_XZ] = ARCHIVE_FILTER_XZ,
                                  [PACKED_BZIP2] = ARCHIVE_FILTER_BZIP2};
    const ArchiveApi *api = archive_api();
    struct archive *reader = unpacker->reader;
    if (unpacker->packing == PACKED_ZIP) {
        api->archive_read_support_format_zip_seekable(reader);
        api->archive_read_set_seek_callback(reader, seek);
    } else if (unpacker->packing == PACKED_TAR) {
        api->archive_read_support_format_tar(reader);
        api->archive_read_set_options(reader, "read_concatenated_archives,!mac-ext");
    } else {
        api->archive_read_support_format_raw(reader);
        api->archive_read_support_format_empty(reader);
        if (api->archive_read_append_filter(reader, filters[unpacker->packing]) != ARCHIVE_OK)
            fail("%s is %s data, which this build of libarchive cannot read; decompress it first",
                 unpacker->name, packing_name(unpacker->packing));
    }
}

static Unpacker *start(Unpacker model) {
    Unpacker *unpacker = allocate(1, sizeof *unpacker);
    *unpacker = model;
    unpacker->block = reallocate(NULL, BLOCK, 1);
    unpacker->reader = archive_api()->archive_read_new();
    if (!unpacker->reader)
        fail("out of memory for libarchive");
    if (is_archive(unpacker))
        unpacker->names_locale = newlocale(LC_CTYPE_MASK, "C.UTF-8", NULL);
    choose_format(unpacker);
    // Data that is damaged from its first byte opens as if it were empty, but leaves a message.
    if (archive_api()->archive_read_open(unpacker->reader, unpacker, NULL, supply, NULL) < 0 ||
        (!is_archive(unpacker) && archive_api()->archive_error_string(unpacker->reader)))
        fail_damaged(unpacker, NULL);
    return unpacker;
}

Unpacker *unpacker_of_stream(Input *packed, Packing packing) {
    return start((Unpacker){.packing = packing, .name = input_name(packed), .stream = packed});
}

Unpacker *unpacker_of_zip(const Input *packed, const SeekableFile *file) {
    return start((Unpacker){.packing = PACKED_ZIP, .name = input_name(packed), .file = file});
}

void unpacker_close(Unpacker *unpacker) {
    archive_api()->archive_read_free(unpacker->reader);
    if (unpacker->names_locale)
        freelocale(unpacker->names_locale);
    free(unpacker->block);
    free(unpacker);
}

bool unpacker_next(Unpacker *unpacker, ArchiveEntry *entry) {
    const ArchiveApi *api = archive_api();
    struct archive *reader = unpacker->reader;
    struct archive_entry *header;
    locale_t before = uselocale(unpacker->names_locale);
    int status = api->archive_read_next_header(reader, &header);
    bool found = status == ARCHIVE_OK || status == ARCHIVE_WARN;
    if (found) {
        *entry =
            (ArchiveEntry){api->archive_entry_pathname(header), api->archive_entry_hardlink(header),
                           (uint64_t)api->archive_entry_size(header),
                           api->archive_entry_filetype(header) == AE_IFREG,
                           api->archive_entry_filetype(header) == AE_IFLNK};
        unpacker->is_encrypted = api->archive_entry_is_encrypted(header);
    }
    uselocale(before);
    if (found ? !entry->name : status != ARCHIVE_EOF)
        fail_damaged(unpacker, NULL);
    // libarchive accepts a tar that stops between two files, without the zeros that end one.
    if (!found && unpacker->packing == PACKED_TAR &&
        api->archive_filter_bytes(reader, 0) == api->archive_read_header_position(reader))
        fail_damaged(unpacker, "no end mark");
    unpacker->is_ended = !found;
    return found;
}

size_t unpacker_read(Unpacker *unpacker, void *bytes, size_t size) {
    const ArchiveApi *api = archive_api();
    la_ssize_t got = unpacker->is_ended ? 0 : api->archive_read_data(unpacker->reader, bytes, size);
    if (got < 0)
        fail_damaged(unpacker, NULL);
    // libarchive passes over what follows a whole stream, though it may be the start of another.
    if (!got && !is_archive(unpacker) &&
        (api->archive_filter_bytes(unpacker->reader, -1) < unpacker->position ||
         input_read_some(unpacker->stream, bytes, 1)))
        fail_damaged(unpacker, "stray bytes follow it");
    return (size_t)got;
}
