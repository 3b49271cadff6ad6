// Tells what a file is from its first bytes, whatever it is called: compressed data, an archive,
// one of our own streams, HDF5, JSON, or something that we do not read. What an archive is, and
// which format a count matrix has, take more than that, and are told by the modules that open them.
//
// A function that takes an input only looks ahead, and leaves it to be read.
#ifndef TTS_IO_FILE_TYPE_H
#define TTS_IO_FILE_TYPE_H

#include <string.h>

#include "io/bytes.h"

typedef enum {
    NOT_PACKED,
    PACKED_GZIP,
    PACKED_ZSTD,
    PACKED_XZ,
    PACKED_BZIP2,
    PACKED_TAR,
    PACKED_ZIP
} Packing;

const char *packing_name(Packing packing);

// Whether gzip's two magic bytes come next. The first alone, at the end, is gzip that was cut.
bool is_gzip(const void *bytes, size_t size);

// One of the four kinds of compression, or NOT_PACKED.
Packing compression_of(Input *input);

// A tar, a zip, or NOT_PACKED. It takes TAR_HEADER bytes to tell a tar.
enum { TAR_HEADER = 512 };
Packing archive_type_of(const char *bytes, size_t size);

// The kinds of stream that our tools pass to each other.
typedef enum {
    KIND_UNKNOWN,
    KIND_TEXT,
    KIND_VOCABULARY,
    KIND_COUNTS,
    KIND_CLOUD,
    KIND_TOPICS,
    KIND_WEIGHTS
} Kind;

enum { FORMAT_VERSION = 1 };

// The first eight bytes of binary counts.
#define COUNTS_MAGIC "\x89TTSC\r\n\x1a"

const char *kind_name(Kind kind);
Kind kind_named(const char *name);

// What a stream says of itself in its first bytes, or KIND_UNKNOWN.
Kind declared_kind(Input *input);
_Noreturn void fail_wrong_kind(const char *source, Kind found, Kind wanted);
void require_known_version(const char *source, uint64_t version);

bool is_hdf5(Input *input);

// For a file with the signature of something other than text, what it is and how to convert it, as
// in "a PDF; convert it with pdftotext". Otherwise NULL.
const char *describe_signature(Input *input);

// Whether the bytes have NULs that are more than strays in a text.
bool looks_binary(const char *bytes, size_t size);

// Whether a file is plain text with too few numbers to be a count matrix. `is_whole` says that the
// sample is all of it. False means only that it takes a closer look to tell.
bool looks_like_words(const char *sample, size_t size, bool is_whole);

// Whether the text begins as JSON or JSON Lines does, with an object or an array of more than
// numbers. Prose that merely starts with a brace does not.
bool looks_like_json(const char *text, size_t size);

// Whether it is JSON of numbers alone, such as [[1, 2], [3, 4]].
bool is_array_of_numbers(const char *text, size_t size);

// Whether a line that starts so is a comment or a fence of Markdown, which may lie between records.
static inline bool starts_json_remark(const char *line) {
    return *line == '#' || strncmp(line, "//", 2) == 0 || strncmp(line, "```", 3) == 0;
}

// The length of the JavaScript on this line that leads up to a value of JSON, or 0 if there is
// none: an assignment, the call of JSONP, or the guard that some servers put first.
size_t script_before_json(const char *text);

// Whether an input in UTF-8 is JSON. If the user has asked for a field by name, the first line
// decides, since no table's header is JSON; a fault further down is then reported as one in JSON.
bool is_json(Input *input, bool has_named_fields);

#endif
