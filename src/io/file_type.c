#include "io/file_type.h"

#include <ctype.h>
#include <inttypes.h>

#include "base/buffer.h"
#include "base/error.h"
#include "base/path.h"
#include "base/utf8.h"

const char *packing_name(Packing packing) {
    return (const char *[]){"", "gzip", "zstd", "xz", "bzip2", "tar", "zip"}[packing];
}

bool is_gzip(const void *bytes, size_t size) {
    return size && memcmp(bytes, "\x1f\x8b", smaller(size, 2)) == 0;
}

// Two bytes tell gzip, so a reader of a slow pipe need not wait for more.
Packing compression_of(Input *input) {
    size_t size;
    const char *start = input_peek(input, 2, &size);
    if (is_gzip(start, size))
        return PACKED_GZIP;
    start = input_peek(input, 10, &size);
    // pzstd begins with a frame that is to be skipped, of which there are sixteen kinds.
    bool is_skippable =
        size >= 4 && (start[0] & 0xf0) == 0x50 && memcmp(start + 1, "\x2a\x4d\x18", 3) == 0;
    if (is_skippable || (size >= 4 && memcmp(start, "\x28\xb5\x2f\xfd", 4) == 0))
        return PACKED_ZSTD;
    if (size >= 5 && memcmp(start, "\3757zXZ", 5) == 0)
        return PACKED_XZ;
    // After the level come the digits of pi, or in an empty file those of its square root.
    size_t mark = size > 4 ? size - 4 : 0;
    if (mark && memcmp(start, "BZh", 3) == 0 &&
        (memcmp(start + 4, "1AY&SY", mark) == 0 || memcmp(start + 4, "\027rE8P\x90", mark) == 0))
        return PACKED_BZIP2;
    return NOT_PACKED;
}

// Old tars have no magic, but every header has the sum of its bytes, in octal.
static bool is_tar_header(const char *header) {
    enum { SUM_AT = 148, SUM_SIZE = 8 };
    if (!memchr(header, 0, SUM_AT))
        return false;
    long sum = 0;
    for (size_t i = 0; i < TAR_HEADER; i++)
        sum += i >= SUM_AT && i < SUM_AT + SUM_SIZE ? ' ' : (unsigned char)header[i];
    return strtol(header + SUM_AT, NULL, 8) == sum;
}

Packing archive_type_of(const char *bytes, size_t size) {
    if (size >= 4 && (memcmp(bytes, "PK\3\4", 4) == 0 || memcmp(bytes, "PK\5\6", 4) == 0))
        return PACKED_ZIP;
    return size >= TAR_HEADER && is_tar_header(bytes) ? PACKED_TAR : NOT_PACKED;
}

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

// HDF5's signature may follow a block of the user's own, whose size is a power of two.
bool is_hdf5(Input *input) {
    static const char SIGNATURE[] = "\x89HDF\r\n\x1a\n";
    size_t size, length = strlen(SIGNATURE);
    const char *head = input_peek(input, 2048 + length, &size);
    for (size_t at = 0; at + length <= size; at = at ? 2 * at : 512)
        if (memcmp(head + at, SIGNATURE, length) == 0)
            return true;
    return false;
}

enum { SAMPLE_SIZE = 4096 };

typedef struct {
    size_t offset;
    const char *magic;
    const char *also; // must occur somewhere in the sample too
    const char *what;
} Signature;

static const Signature SIGNATURES[] = {
    {0, "%PDF-", "", "a PDF; convert it with pdftotext"},
    {0, "PK\3\4", "xl/", "an Excel workbook (xlsx)"},
    {0, "PK\3\4", "word/", "a Word document (docx); save it as plain text, or use pandoc"},
    {0, "PK\3\4", "opendocument", "an OpenDocument file; save it as CSV or plain text"},
    {0, "PK\3\4", "", "a zip archive, or an xlsx or docx file"},
    {0, "\xd0\xcf\x11\xe0", "", "an old Office file (xls or doc); save it as CSV or plain text"},
    {0, "{\\rtf1", "", "an RTF document; save it as plain text"},
    {0, "7z\xbc\xaf", "", "a 7-Zip archive; unpack it with 7z"},
    {257, "ustar", "000", "a tar archive"},
    {0, "\x89HDF\r\n", "", "HDF5 (h5, h5ad, loom or BIOM); tts-import reads its counts"},
    {0, "PAR1\x15", "", "a Parquet file; export it as CSV"},
    {0, "RDX2\n", "", "an R data file; export it with write.csv or Matrix::writeMM"},
    {0, "RDX3\n", "", "an R data file; export it with write.csv or Matrix::writeMM"},
    {0, "\x04\x22\x4d\x18", "", "LZ4 data; pipe it through lz4cat"},
    {0, "\x89PNG", "", "a PNG image"},
    {0, "\xff\xd8\xff", "", "a JPEG image"},
};

const char *describe_signature(Input *input) {
    size_t size;
    const char *sample = input_peek(input, SAMPLE_SIZE, &size);
    for (const Signature *s = SIGNATURES; s < SIGNATURES + COUNT_OF(SIGNATURES); s++) {
        size_t length = strlen(s->magic);
        bool could_be_prose = s->offset > 8 && !memchr(sample, 0, size);
        if (size >= s->offset + length && memcmp(sample + s->offset, s->magic, length) == 0 &&
            memmem(sample, size, s->also, strlen(s->also)) && !could_be_prose)
            return s->what;
    }
    return NULL;
}

// A text may have a stray control character in each line or so, and a scraped one a few NULs in a
// row. A disk sector of NULs is what a crash leaves in place of data.
bool looks_binary(const char *bytes, size_t size) {
    enum { FEW = 3, BYTES_A_CONTROL = 32, BYTES_A_NUL = 8, SECTOR = 512 };
    if (!memchr(bytes, 0, size))
        return false;
    size_t controls = 0, nuls = 0; // a run of NULs counts as one control
    for (size_t i = 0; i < size; i++) {
        nuls += !bytes[i];
        controls += bytes[i] ? (unsigned char)bytes[i] < ' ' && (bytes[i] < '\t' || bytes[i] > '\r')
                             : !i || bytes[i - 1];
    }
    return controls > FEW + size / BYTES_A_CONTROL || nuls > FEW + size / BYTES_A_NUL ||
           memmem(bytes, size, (char[SECTOR]){0}, SECTOR);
}

// Even triplets, the wordiest of matrices, have a number for every few words.
bool looks_like_words(const char *sample, size_t size, bool is_whole) {
    enum { WORDS_A_NUMBER = 10 };
    if (strchr("#%{[", *sample)) // as the formats of matrices begin
        return false;
    const char *text = sample, *end = text + size, *second_line = memchr(text, '\n', size);
    if (second_line && second_line + 1 < end)
        text = second_line; // a table's header is all words, and may fill most of the sample
    else if (!is_whole)
        return false;
    size_t fields = 0, numbers = 0;
    for (bool begins = true; text < end; text++) {
        unsigned char byte = (unsigned char)*text;
        bool parts = isspace(byte) || byte == ',' || byte == ';' || byte == '"' || byte == '|';
        if (iscntrl(byte) && !parts)
            return false;
        fields += begins && !parts;
        numbers += begins && isdigit(byte);
        begins = parts;
    }
    return numbers * WORDS_A_NUMBER < fields;
}

// Returns the end of the JSON token at `at`, or NULL if none is there. Python writes NaN too.
static const char *past_json_token(const char *at, const char *end) {
    static const char *const words[] = {"true", "false", "null", "NaN", "Infinity"};
    if (*at == '"') {
        for (at++; at < end && *at != '"' && *at != '\n'; at++)
            at += *at == '\\';
        return at >= end ? end : *at == '"' ? at + 1 : NULL;
    }
    for (size_t i = 0; i < COUNT_OF(words); i++) {
        size_t length = smaller(strlen(words[i]), (size_t)(end - at));
        if (memcmp(at, words[i], length) == 0)
            return at + length;
    }
    return strchr("{}[]:, \t\r\n0123456789.+-eE", *at) ? at + 1 : NULL;
}

bool looks_like_json(const char *text, size_t size) {
    enum { TELLING_LINES = 3 };
    const char *end = text + smaller(size, SAMPLE_SIZE), *at = text + strspn(text, " \t\n");
    if (at >= end || (*at != '{' && *at != '['))
        return false;
    const char *inside = at + strspn(at, "{}[] \t\r\n");
    if (inside >= end || *inside != '"')
        return false;
    for (size_t lines = 0; at && at < end; at = past_json_token(at, end))
        if (*at == '\n' && ++lines == TELLING_LINES)
            break;
    return at != NULL;
}

// A text may begin with "[1]", but goes on with words.
bool is_array_of_numbers(const char *text, size_t size) {
    enum { WINDOW = 64 << 10 };
    size_t length = smaller(size, WINDOW), at = 0;
    while (at < length && strchr("[], \t\n0123456789.+-eE", text[at]))
        at++;
    return at == length && text[strspn(text, " \t\n")] == '[' && memchr(text, ',', length);
}

// A bracket alone could as well be part of a column's name.
static bool opens_records(const char *text) {
    text += strspn(text, " \t\r\n");
    const char *inside = text + strspn(text, "{[ \t");
    return inside > text && *inside && strchr("\"\r\n]", *inside);
}

size_t script_before_json(const char *text) {
    static const char *const LEADS[] = {")]}',", ")]}'", "while(1);", "for(;;);", "export default"};
    for (size_t i = 0; i < COUNT_OF(LEADS); i++)
        if (*text == *LEADS[i] && strncmp(text, LEADS[i], strlen(LEADS[i])) == 0)
            return opens_records(text + strlen(LEADS[i])) ? strlen(LEADS[i]) : 0;
    if (!isalpha((unsigned char)*text) && *text != '_' && *text != '$')
        return 0;
    size_t length = 1;
    while (isalnum((unsigned char)text[length]) ||
           (text[length] && strchr("_$. []'\"", text[length])))
        length++;
    bool leads_on = text[length] == '=' || text[length] == '(';
    return leads_on && opens_records(text + length + 1) ? length + 1 : 0;
}

bool is_json(Input *input, bool has_named_fields) {
    size_t size;
    const char *start = input_peek(input, 2 * (size_t)SAMPLE_SIZE, &size), *text = start;
    while (strncmp(text, BYTE_ORDER_MARK, 3) == 0)
        text += 3;
    text += strspn(text, " \t\r\n");
    while (has_named_fields && starts_json_remark(text)) {
        text = strchrnul(text, '\n');
        text += strspn(text, " \t\r\n");
    }
    size_t script = script_before_json(text);
    if (script && has_named_fields)
        return true;
    text += script + strspn(text + script, " \t\r\n");
    if (*text != '{' && *text != '[')
        return false;
    if (looks_like_json(text, size - (size_t)(text - start)))
        return true;
    const char *name = input_name(input);
    return has_named_fields && (looks_like_json(text, strcspn(text, "\n")) ||
                                has_extension(name, ".json") || has_extension(name, ".jsonl"));
}
