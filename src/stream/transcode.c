#include "stream/transcode.h"

#include <errno.h>
#include <iconv.h>
#include <stdint.h>

#include "base/error.h"

enum { SAMPLE_SIZE = 4096, MOST_GROWTH = 4 };

struct Transcoder {
    Input *input;
    const char *encoding;
    iconv_t converter;
    Buffer raw; // begins with the part of a character that the last read cut off
    size_t line;
};

static const char *marked_encoding(const char *sample, size_t size) {
    if (size >= 4 && memcmp(sample, "\xff\xfe\0\0", 4) == 0)
        return "UTF-32LE";
    if (size >= 4 && memcmp(sample, "\0\0\xfe\xff", 4) == 0)
        return "UTF-32BE";
    if (size >= 2 && memcmp(sample, "\xff\xfe", 2) == 0)
        return "UTF-16LE";
    if (size >= 2 && memcmp(sample, "\xfe\xff", 2) == 0)
        return "UTF-16BE";
    return NULL;
}

// Spaces, digits and Latin letters in UTF-16 have a zero byte, always on the same side.
static const char *unmarked_utf16(const char *sample, size_t size) {
    size_t zeros[2] = {0, 0};
    for (size_t i = 0; i < size; i++)
        zeros[i % 2] += sample[i] == 0;
    if (size % 2 || zeros[0] + zeros[1] < larger(size / 20, 2))
        return NULL;
    return zeros[1] > 20 * zeros[0] ? "UTF-16LE" : zeros[0] > 20 * zeros[1] ? "UTF-16BE" : NULL;
}

Transcoder *transcoder_open(Input *input, const char *encoding) {
    if (input_starts_with(input, "\xef\xbb\xbf"))
        return NULL;
    size_t size;
    const char *sample = input_peek(input, SAMPLE_SIZE, &size);
    if (marked_encoding(sample, size))
        encoding = marked_encoding(sample, size);
    if (!encoding)
        encoding = unmarked_utf16(sample, size);
    if (!encoding)
        return NULL;
    Transcoder *transcoder = allocate(1, sizeof *transcoder);
    *transcoder = (Transcoder){input, encoding, iconv_open("UTF-8", encoding), .line = 1};
    if ((intptr_t)transcoder->converter == -1)
        fail_usage("unknown --encoding '%s'; 'iconv -l' lists the known ones", encoding);
    return transcoder;
}

void transcoder_close(Transcoder *transcoder) {
    if (!transcoder)
        return;
    iconv_close(transcoder->converter);
    buffer_free(&transcoder->raw);
    free(transcoder);
}

bool transcoder_read(Transcoder *transcoder, Buffer *text, size_t size) {
    Buffer *raw = &transcoder->raw;
    size_t got = input_read(transcoder->input, buffer_room(raw, size), size);
    size_t in_left = raw->size + got, out_left = MOST_GROWTH * in_left + 16;
    char *in = raw->bytes, *start = buffer_room(text, out_left), *out = start;
    bool stuck = iconv(transcoder->converter, &in, &in_left, &out, &out_left) == (size_t)-1;
    bool invalid = stuck && errno != E2BIG && (errno != EINVAL || got < size);
    // Some converters hold the last letter back, in case an accent follows.
    if (got < size && !in_left)
        iconv(transcoder->converter, NULL, NULL, &out, &out_left);
    for (; start < out; start++)
        transcoder->line += *start == '\n';
    if (invalid)
        fail("%s:%zu: the text is not valid %s; --encoding names another encoding",
             input_name(transcoder->input), transcoder->line, transcoder->encoding);
    text->size = (size_t)(out - text->bytes);
    memmove(raw->bytes, in, in_left);
    raw->size = in_left;
    return got == size || in_left;
}
