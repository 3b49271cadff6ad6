#include "format/kind.h"

#include <inttypes.h>

#include "base/buffer.h"
#include "base/error.h"

static const struct {
    const char *name, *phrase, *origin;
} KINDS[] = {
    [KIND_UNKNOWN] = {"", "another kind of file", ""},
    [KIND_TEXT] = {"text", "text", "a document a line"},
    [KIND_VOCABULARY] = {"vocabulary", "a vocabulary", "from tts-vocab, or a word a line"},
    [KIND_COUNTS] = {"counts", "counts",
                     "from tts-count or tts-import, or TSV with the header 'doc word count'"},
    [KIND_CLOUD] =
        {"cloud", "a cloud",
         "from tts-spectral, or TSV with the header 'kind word frequency weight r1 ...'"},
    [KIND_TOPICS] = {"topics", "topics",
                     "from tts-recover, or TSV with the header 'word topic1 ...'"},
    [KIND_WEIGHTS] = {"weights", "weights",
                      "from tts-infer, or TSV with the header 'doc topic1 ...'"},
};

const char *kind_name(Kind kind) {
    return KINDS[kind].name;
}

Kind kind_named(const char *name) {
    for (Kind kind = KIND_VOCABULARY; kind < COUNT_OF(KINDS); kind++)
        if (strcmp(name, KINDS[kind].name) == 0)
            return kind;
    return KIND_UNKNOWN;
}

Kind declared_kind(Input *input) {
    Kind found = input_starts_with(input, COUNTS_MAGIC) ? KIND_COUNTS : KIND_UNKNOWN;
    Buffer line = {0};
    for (Kind kind = KIND_VOCABULARY; kind < COUNT_OF(KINDS); kind++) {
        line.size = 0;
        buffer_format(&line, "# kind: %s\n", KINDS[kind].name);
        if (input_starts_with(input, buffer_text(&line)))
            found = kind;
    }
    buffer_free(&line);
    return found;
}

void fail_wrong_kind(const char *source, Kind found, Kind wanted) {
    fail("%s: this is %s; %s wants %s (%s)", source, KINDS[found].phrase, program_name(),
         KINDS[wanted].phrase, KINDS[wanted].origin);
}

void require_known_version(const char *source, uint64_t version) {
    if (version == 0)
        fail("%s is damaged: its format version is not valid", source);
    if (version > FORMAT_VERSION)
        fail("%s has format version %" PRIu64
             ", newer than the %d that this release reads; upgrade tts",
             source, version, FORMAT_VERSION);
}

void table_begin(Output *output, Kind kind, const StreamHeader *header) {
    buffer_format(output_buffer(output), "# kind: %s\n# format-version: %d\n", kind_name(kind),
                  FORMAT_VERSION);
    stream_header_format(header, 0, "# ", output_buffer(output));
}
