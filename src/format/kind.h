// The kinds of stream, their format versions, and what to say about the wrong one.
#ifndef TTS_FORMAT_KIND_H
#define TTS_FORMAT_KIND_H

#include <stdbool.h>
#include <stdint.h>

#include "io/input.h"
#include "io/output.h"
#include "model/stream_header.h"
#include "model/topics.h"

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

// Writes the kind, the format version and the metadata. The header row comes next.
void table_begin(Output *output, Kind kind, const StreamHeader *header);

#endif
