#include "io/file_type.h"

#include <string.h>

#include "base/error.h"
#include "base/memory.h"
#include "io/archive.h"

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

const char *foreign_kind(Input *input) {
    Archive *archive = input_archive(input);
    if (archive)
        return archive_description(archive);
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

void refuse_foreign_file(Input *input) {
    const char *kind = foreign_kind(input);
    if (kind)
        fail("%s is %s", input_name(input), kind);
}

// A text may have a stray control character in each line or so. A run of NULs is what a crash
// leaves in place of data.
bool looks_binary(const char *bytes, size_t size) {
    enum { FEW_CONTROLS = 3, BYTES_A_CONTROL = 32 };
    size_t controls = 0;
    for (size_t i = 0; i < size; i++)
        controls += (unsigned char)bytes[i] < ' ' && (bytes[i] < '\t' || bytes[i] > '\r');
    return memchr(bytes, 0, size) && (controls > FEW_CONTROLS + size / BYTES_A_CONTROL ||
                                      memmem(bytes, size, (char[8]){0}, 8));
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
