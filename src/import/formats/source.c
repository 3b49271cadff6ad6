#include "import/formats/source.h"

enum { MOST_BYTES = 256 << 10, FEWEST_LINES = 16, MOST_FIELDS = 200, MOST_OF_A_LINE = 128 << 10 };

// The commonest delimiter at the start of the last line, which is no title or header.
static char likely_delimiter(const char *text, size_t size) {
    const char *before = memrchr(text, '\n', size - 1), *line = before ? before + 1 : text;
    size_t counts[256] = {0}, length = smaller((size_t)(text + size - line), MOST_OF_A_LINE);
    for (size_t at = 0; at < length; at++)
        counts[(unsigned char)line[at]]++;
    // Decimal commas and padding may be as many as the delimiters, so the order breaks near ties.
    char best = '\t';
    for (const char *other = ";,| "; *other; other++)
        if (counts[(unsigned char)*other] > 2 * counts[(unsigned char)best])
            best = *other;
    return best;
}

static size_t cut_length(const char *line, size_t length, char delimiter) {
    size_t at = 0, fields = 0;
    for (bool in_quotes = false; at < smaller(length, MOST_OF_A_LINE); at++) {
        in_quotes ^= line[at] == '"';
        bool is_padding = delimiter == ' ' && (!at || line[at - 1] == ' ');
        if (line[at] == delimiter && !in_quotes && !is_padding && ++fields == MOST_FIELDS)
            break;
    }
    while (at && (line[at] & 0xc0) == 0x80) // not inside a character
        at--;
    return at;
}

// Appends whole lines to `sample`, and leaves them to be read. Very long lines are all cut after
// the same number of fields, so that a wide table still has rows of one width.
static void take_sample(Lines *lines, Buffer *sample) {
    size_t size, whole = 0, count = 0;
    const char *text = lines_peek(lines, &size), *end;
    for (; (end = memchr(text + whole, '\n', smaller(size, MOST_BYTES) - whole)); count++)
        whole = (size_t)(end - text) + 1;
    if (whole == size || count >= FEWEST_LINES) {
        buffer_add(sample, text, whole);
        return;
    }
    char delimiter = likely_delimiter(text, size);
    for (size_t at = 0, line = 0; at < size && line < FEWEST_LINES; line++) {
        size_t length = (size_t)((const char *)memchr(text + at, '\n', size - at) - text) - at;
        buffer_add(sample, text + at, cut_length(text + at, length, delimiter));
        buffer_add_byte(sample, '\n');
        at += length + 1;
    }
}

Lines *sample_lines(Source *source) {
    Buffer *sample = &source->sample;
    if (!sample->size)
        take_sample(source->lines, sample);
    return lines_open(input_of_bytes(lines_name(source->lines), buffer_text(sample), sample->size),
                      NULL);
}

Lines *take_lines(Source *source) {
    Lines *lines = source->lines;
    source->lines = NULL;
    return lines;
}

Input *take_input(Source *source) {
    Input *input = source->input;
    source->input = NULL;
    return input;
}

void source_close(Source *source) {
    if (source->lines)
        lines_close(source->lines);
    if (source->input)
        input_close(source->input);
    if (source->container == IN_HDF5)
        hdf5_close(&source->root);
    buffer_free(&source->sample);
    free(source->name);
}
