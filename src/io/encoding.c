#include "io/encoding.h"

#include <errno.h>
#include <iconv.h>
#include <stdint.h>

#include "base/error.h"
#include "base/utf8.h"

// A byte of TSCII can stand for four letters, each three bytes long in UTF-8.
enum { SAMPLE_SIZE = 4096, SLICE = 1024, MOST_GROWTH = 12, HELD_BACK = 64 };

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
    if (input_starts_with(input, BYTE_ORDER_MARK))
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

// Converts up to `*size` bytes onto `text`, and returns 0 or iconv's error. With a NULL `in`, gives
// up the letter that some converters hold back in case an accent follows.
//
// There is room for whatever the bytes become, so E2BIG is a fault. The slices are short because
// glibc converts through a buffer of its own, and when that fills between two letters that one
// character stands for, its JIS X 0213 converters repeat the second without end.
static int convert_slice(Transcoder *transcoder, char **in, size_t *size, Buffer *text) {
    size_t slice = smaller(*size, SLICE), left = slice, room = MOST_GROWTH * slice + HELD_BACK;
    char *start = buffer_room(text, room), *out = start;
    int error = iconv(transcoder->converter, in, &left, &out, &room) == (size_t)-1 ? errno : 0;
    text->size = (size_t)(out - text->bytes);
    for (; start < out; start++)
        transcoder->line += *start == '\n';
    bool ends_inside_character = error == EINVAL && slice < *size && left < slice;
    *size -= slice - left;
    return ends_inside_character ? 0 : error;
}

bool transcoder_read(Transcoder *transcoder, Buffer *text, size_t size) {
    Buffer *raw = &transcoder->raw;
    // The end of a line cannot be seen before it is converted, so a live input gives what it has.
    size_t got = (input_is_live(transcoder->input) ? input_read_some : input_read)(
               transcoder->input, buffer_room(raw, size), size),
           left = raw->size + got;
    bool has_ended = input_has_ended(transcoder->input);
    char *in = raw->bytes;
    int error = 0;
    while (left && !error)
        error = convert_slice(transcoder, &in, &left, text);
    if (has_ended && !error)
        error = convert_slice(transcoder, NULL, &left, text);
    if (error == E2BIG)
        fail("%s:%zu: iconv cannot convert this text from %s; convert it to UTF-8 first",
             input_name(transcoder->input), transcoder->line, transcoder->encoding);
    if (error && (error != EINVAL || has_ended))
        fail("%s:%zu: the text is not valid %s; --encoding names another encoding",
             input_name(transcoder->input), transcoder->line, transcoder->encoding);
    memmove(raw->bytes, in, left);
    raw->size = left;
    return !has_ended;
}

typedef struct {
    Transcoder *transcoder;
    Buffer text;
    size_t used;
    bool is_ended;
} Converted;

static size_t read_converted(void *state, void *bytes, size_t size) {
    enum { READ_SIZE = 64 << 10 };
    Converted *converted = state;
    while (converted->used == converted->text.size && !converted->is_ended) {
        converted->used = converted->text.size = 0;
        converted->is_ended = !transcoder_read(converted->transcoder, &converted->text, READ_SIZE);
    }
    size = smaller(size, converted->text.size - converted->used);
    memcpy(bytes, converted->text.bytes + converted->used, size);
    converted->used += size;
    return size;
}

static void close_converted(void *state) {
    Converted *converted = state;
    input_close(converted->transcoder->input);
    transcoder_close(converted->transcoder);
    buffer_free(&converted->text);
    free(converted);
}

Input *input_as_utf8(Input *input, const char *encoding) {
    static const SourceKind source = {read_converted, close_converted};
    Transcoder *transcoder = transcoder_open(input, encoding);
    if (!transcoder)
        return input;
    Converted *converted = allocate(1, sizeof *converted);
    converted->transcoder = transcoder;
    buffer_add_text(&converted->text, BYTE_ORDER_MARK);
    return input_of_source(input_name(input), &source, converted, input_origin(input));
}
