#include "io/lines.h"

#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>

#include "base/cpu.h"
#include "base/error.h"
#include "base/utf8.h"
#include "io/archive.h"
#include "io/encoding.h"
#include "io/file_type.h"

enum { READ_SIZE = 256 << 10, SAMPLE_LINES = 16, MOST_SAMPLE_BYTES = 8 << 20 };

struct Lines {
    Input *input;
    Transcoder *transcoder;
    Buffer partial; // the start of a line whose end is not yet read
    Buffer ready;   // clean lines, handed out from `used` on
    size_t used, ready_lines, number;
    char line_end; // what the file ends its lines with; 0 until one is seen
    bool started, exhausted, lacks_last_end, warned, warned_of_nul, refuses_nul;
};

Lines *lines_open(Input *input, const char *encoding) {
    require_text(input);
    Lines *lines = allocate(1, sizeof *lines);
    lines->input = input;
    lines->transcoder = transcoder_open(input, encoding);
    return lines;
}

void lines_close(Lines *lines) {
    transcoder_close(lines->transcoder);
    input_close(lines->input);
    buffer_free(&lines->partial);
    buffer_free(&lines->ready);
    free(lines);
}

typedef struct {
    size_t feeds;
    bool has_return, has_nul, has_high_bit;
} ByteScan;

// Tallies are a byte wide so that the loop runs a full vector at a time.
VECTORISED static ByteScan scan_bytes(const char *text, size_t size) {
    enum { WIDTH = 64, STRETCH = 255 * WIDTH };
    const uint8_t *bytes = (const uint8_t *)text;
    uint8_t returns[WIDTH] = {0}, nuls[WIDTH] = {0}, bits[WIDTH] = {0};
    ByteScan found = {0};
    size_t at = 0;
    while (at + WIDTH <= size) {
        uint8_t feeds[WIDTH] = {0};
        for (size_t end = smaller(size, at + STRETCH); at + WIDTH <= end; at += WIDTH) {
#pragma omp simd
            for (size_t i = 0; i < WIDTH; i++) {
                feeds[i] = (uint8_t)(feeds[i] + (bytes[at + i] == '\n'));
                returns[i] |= bytes[at + i] == '\r';
                nuls[i] |= bytes[at + i] == 0;
                bits[i] |= bytes[at + i];
            }
        }
        for (size_t i = 0; i < WIDTH; i++)
            found.feeds += feeds[i];
    }
    for (size_t i = 0; i < WIDTH; i++) {
        uint8_t byte = at + i < size ? bytes[at + i] : ' ';
        found.feeds += byte == '\n';
        found.has_return |= returns[i] || byte == '\r';
        found.has_nul |= nuls[i] || byte == 0;
        found.has_high_bit |= (bits[i] | byte) >= 0x80;
    }
    return found;
}

static size_t number_at(const Lines *lines, size_t offset) {
    return lines->number + 1 + scan_bytes(lines->ready.bytes, offset).feeds;
}

// A lone carriage return ends a line only where such are the rule, so that a stray one cannot
// split a document and shift the numbers of all that follow.
static char prevailing_line_end(const char *text, size_t size) {
    size_t feeds = scan_bytes(text, size).feeds, lone_returns = 0;
    if (memchr(text, '\r', size))
        for (size_t i = 0; i + 1 < size; i++)
            lone_returns += text[i] == '\r' && text[i + 1] != '\n' && text[i + 1] != '\r';
    return (char)(lone_returns > feeds ? '\r' : feeds ? '\n' : 0);
}

static void read_more(Lines *lines) {
    Buffer *text = &lines->ready;
    if (lines->transcoder) {
        lines->exhausted = !transcoder_read(lines->transcoder, text, READ_SIZE);
    } else {
        text->size += input_read_lines(lines->input, buffer_room(text, READ_SIZE), READ_SIZE);
        lines->exhausted = input_has_ended(lines->input);
    }
    while (!lines->started && text->size >= 3 && memcmp(text->bytes, BYTE_ORDER_MARK, 3) == 0)
        memmove(text->bytes, text->bytes + 3, text->size -= 3);
    lines->started = true;
}

// Reads until `ready` holds whole lines, and returns where the last of them ends.
static size_t read_whole_lines(Lines *lines) {
    Buffer *text = &lines->ready;

    for (size_t searched = 0;; searched = text->size - (text->size > 0)) {
        read_more(lines);
        const char *fresh = text->bytes + searched;
        size_t size = text->size - searched;
        if (!lines->line_end)
            lines->line_end = prevailing_line_end(fresh, size);
        // A return at the very end may be half of a pair, so it waits for the next read.
        if (lines->line_end == '\r' && size)
            size--;
        const char *first = lines->line_end ? memchr(fresh, lines->line_end, size) : NULL;
        size_t taken = first ? (size_t)(first - text->bytes) : text->size;
        const char *previous =
            taken > MOST_LINE_BYTES ? memrchr(text->bytes, '\n', searched) : NULL;
        if (taken - (previous ? (size_t)(previous - text->bytes) : 0) > MOST_LINE_BYTES)
            fail("%s:%zu: the line is longer than the limit of %d MiB", lines_name(lines),
                 number_at(lines, taken), MOST_LINE_BYTES >> 20);
        if (lines->exhausted)
            return text->size;
        // Readers guess a file's layout from its first lines, so they get several, however long.
        bool sample_is_short = !lines->number && text->size < MOST_SAMPLE_BYTES &&
                               lines->line_end == '\n' &&
                               scan_bytes(text->bytes, text->size).feeds < SAMPLE_LINES;
        if (!first || (sample_is_short && !input_is_paused(lines->input)))
            continue;
        const char *last = memrchr(fresh, lines->line_end, size);
        return (size_t)(last - text->bytes) + 1 + (*last == '\r' && last[1] == '\n');
    }
}

static void unify_line_ends(Buffer *text, char line_end) {
    size_t kept = 0;
    for (size_t i = 0; i < text->size; i++) {
        char byte = text->bytes[i];
        bool paired = byte == '\r' && i + 1 < text->size && text->bytes[i + 1] == '\n';
        if (byte == '\r' && line_end == '\r')
            byte = '\n';
        while (byte == '\n' && kept && text->bytes[kept - 1] == '\r')
            kept--;
        if (!paired)
            text->bytes[kept++] = byte;
    }
    text->size = kept;
}

void warn_not_utf8(const char *name, size_t line, char byte) {
    warning("%s:%zu: byte 0x%02x is not UTF-8, so such bytes are read as Windows-1252; "
            "--encoding or iconv can take another encoding",
            name, line, (unsigned char)byte);
}

static void mend_encoding(Lines *lines) {
    Buffer *text = &lines->ready, mended = {0};
    size_t valid = utf8_valid_length(text->bytes, text->size);
    if (valid == text->size)
        return;
    if (!lines->warned)
        warn_not_utf8(lines_name(lines), number_at(lines, valid), text->bytes[valid]);
    lines->warned = true;
    for (size_t at = 0, size; at < text->size; at += size) {
        size = (size_t)((char *)memchr(text->bytes + at, '\n', text->size - at) - text->bytes) + 1 -
               at;
        utf8_mend_line(text->bytes + at, size, &mended);
    }
    buffer_free(text);
    *text = mended;
}

static void skip_stray_nuls(Lines *lines) {
    Buffer *text = &lines->ready;
    size_t kept = strlen(text->bytes), number = number_at(lines, kept);
    if (lines->refuses_nul || looks_binary(text->bytes, text->size))
        fail("%s:%zu: there is a NUL byte: the file is binary or damaged, or needs --encoding",
             lines_name(lines), number);
    if (!lines->warned_of_nul)
        warning("%s:%zu: skipping a stray NUL byte, and any that follow", lines_name(lines),
                number);
    lines->warned_of_nul = true;
    for (size_t at = kept; at < text->size; at++)
        if (text->bytes[at])
            text->bytes[kept++] = text->bytes[at];
    text->size = kept;
}

static void clean(Lines *lines) {
    Buffer *text = &lines->ready;
    char last = text->bytes[text->size - 1];
    if (last != '\n')
        buffer_add_byte(text, '\n');
    lines->lacks_last_end = last != '\n' && last != '\r';
    ByteScan found = scan_bytes(text->bytes, text->size);
    if (found.has_return) {
        unify_line_ends(text, lines->line_end);
        found = scan_bytes(text->bytes, text->size);
    }
    if (found.has_nul)
        skip_stray_nuls(lines);
    if (found.has_high_bit)
        mend_encoding(lines);
    lines->ready_lines = found.feeds;
}

static bool make_ready(Lines *lines) {
    Buffer *text = &lines->ready;
    if (lines->used < text->size)
        return true;
    lines->used = text->size = 0;
    if (lines->exhausted)
        return false;
    buffer_add(text, lines->partial.bytes, lines->partial.size);
    size_t whole = read_whole_lines(lines);
    lines->partial.size = 0;
    buffer_add(&lines->partial, text->bytes + whole, text->size - whole);
    text->size = whole;
    if (whole)
        clean(lines);
    buffer_pad(text, CHUNK_PADDING);
    return whole > 0;
}

char *lines_next(Lines *lines, size_t *length) {
    if (!make_ready(lines))
        return NULL;
    char *line = lines->ready.bytes + lines->used;
    char *end = memchr(line, '\n', lines->ready.size - lines->used);
    *end = '\0';
    *length = (size_t)(end - line);
    lines->used += *length + 1;
    lines->number++;
    lines->ready_lines--;
    return line;
}

bool lines_next_chunk(Lines *lines, Buffer *chunk) {
    if (!make_ready(lines))
        return false;
    Buffer spare = *chunk;
    *chunk = lines->ready;
    chunk->size -= lines->used;
    if (lines->used)
        memmove(chunk->bytes, chunk->bytes + lines->used, chunk->size + CHUNK_PADDING);
    lines->ready = spare;
    lines->used = lines->ready.size = 0;
    lines->number += lines->ready_lines;
    return true;
}

const char *lines_peek(Lines *lines, size_t *size) {
    bool any = make_ready(lines);
    *size = lines->ready.size - lines->used;
    return any ? lines->ready.bytes + lines->used : "";
}

const char *lines_peek_ahead(Lines *lines, size_t wanted, size_t *size) {
    const char *next = lines_peek(lines, size);
    while (*size < wanted && !lines->exhausted) {
        Buffer both = {0};
        size_t held = lines->ready_lines;
        buffer_add(&both, next, *size);
        lines->used = lines->ready.size;
        lines->number += held; // so that a message about the further lines has their numbers
        lines->ready_lines = 0;
        make_ready(lines);
        buffer_add(&both, lines->ready.bytes, lines->ready.size);
        buffer_pad(&both, CHUNK_PADDING);
        buffer_free(&lines->ready);
        lines->ready = both;
        lines->number -= held;
        lines->ready_lines += held;
        next = lines_peek(lines, size);
    }
    return next;
}

bool lines_are_paused(Lines *lines) {
    return lines->used == lines->ready.size && input_is_paused(lines->input);
}

bool lines_end_with_returns(const Lines *lines) {
    return lines->line_end == '\r';
}

bool lines_are_json(Lines *lines) {
    size_t size;
    const char *start = lines_peek(lines, &size);
    return looks_like_json(start, size);
}

void lines_refuse_nul(Lines *lines) {
    lines->refuses_nul = true;
}

const char *lines_name(const Lines *lines) {
    return input_name(lines->input);
}
size_t lines_number(const Lines *lines) {
    return lines->number;
}

bool lines_ended_abruptly(const Lines *lines) {
    return lines->lacks_last_end && lines->used == lines->ready.size;
}

void lines_fail(const Lines *lines, const char *format, ...) {
    FORMAT_MESSAGE(message, format);
    fail("%s:%zu: %s", lines_name(lines), lines->number, message);
}
