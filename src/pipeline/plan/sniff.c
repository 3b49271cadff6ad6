#include "pipeline/plan/sniff.h"

#include <ctype.h>
#include <sys/stat.h>
#include <zlib.h>

#include "base/buffer.h"
#include "format/kind.h"

// Even triplets, the wordiest of matrices, have a number for every few words.
enum { SAMPLE_BYTES = 1 << 16, WORDS_A_NUMBER = 10 };

static bool is_mostly_words(const char *text, size_t size) {
    const char *end = text + size, *second_line = memchr(text, '\n', size);
    if (second_line && second_line + 1 < end)
        text = second_line; // a table's header is all words, and may fill most of the sample
    else if (size == SAMPLE_BYTES)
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

static bool starts_with(const char *text, const char *prefix) {
    return strncmp(text, prefix, strlen(prefix)) == 0;
}

// Inflates the file if it is gzip. Returns false if it cannot be read, or is damaged.
static bool read_sample(const char *path, Buffer *sample) {
    gzFile file = gzopen(path, "rbe");
    if (!file)
        return false;
    int got = gzread(file, buffer_room(sample, SAMPLE_BYTES), SAMPLE_BYTES), error;
    sample->size = got > 0 ? (size_t)got : 0;
    gzerror(file, &error);
    gzclose(file);
    return error == Z_OK;
}

Appearance sniff_input(const char *path) {
    struct stat status;
    if (strcmp(path, "-") == 0 || stat(path, &status) != 0 || !S_ISREG(status.st_mode))
        return LOOKS_UNCLEAR;
    Buffer start = {0};
    bool is_sound = read_sample(path, &start);
    const char *text = buffer_text(&start);
    Appearance look = LOOKS_UNCLEAR;
    if (starts_with(text, COUNTS_MAGIC) || starts_with(text, "# kind: counts\n"))
        look = LOOKS_COUNTS;
    else if (is_sound && !start.size)
        look = LOOKS_EMPTY;
    else if (!strchr("#%{[", *text) && is_mostly_words(text, start.size)) // as formats begin
        look = LOOKS_WORDS;
    buffer_free(&start);
    return look;
}
