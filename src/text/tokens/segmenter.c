#include "text/tokens/segmenter.h"

#include "base/cpu.h"
#include "base/utf8.h"

// Kana count among these, and so does the mark that repeats an ideograph.
static bool is_ideograph(int32_t point) {
    return (point >= 0x3040 && point < 0xa000) || (point >= 0x20000 && point < 0x32000) ||
           point == 0x3005;
}

// Thai, Lao, Burmese and Khmer.
static bool is_unspaced_alphabet(int32_t point) {
    return (point >= 0xe00 && point < 0xf00) || (point >= 0x1000 && point < 0x10a0) ||
           (point >= 0x1780 && point < 0x1800);
}

static bool is_unspaced(const char *text, size_t *length) {
    *length = 1;
    int32_t point = (unsigned char)*text < 0x80 ? 0 : utf8_decode(text, length);
    return is_ideograph(point) || is_unspaced_alphabet(point);
}

size_t unspaced_letters(const char *text, size_t size) {
    size_t ideographs = 0, alphabetic = 0;
    for (size_t at = 0, step; at < size; at += step) {
        int32_t point = utf8_decode(text + at, &step);
        ideographs += is_ideograph(point);
        alphabetic += is_unspaced_alphabet(point);
    }
    return ideographs + alphabetic / 2; // an alphabet spells a syllable in several letters
}

// Words of these scripts average about two letters, as unspaced_letters counts them, and the runs
// between the punctuation of unspaced text about ten.
enum { MOST_LETTERS_A_WORD = 3 };

// Goes by the first two bytes of each character, so it may say yes for a few that are no letters.
VECTORISED static bool may_be_unspaced(const uint8_t *text, size_t size) {
    uint8_t greatest = 0, found = 0;
    for (size_t i = 0; i < size; i++)
        greatest = text[i] > greatest ? text[i] : greatest;
    if (greatest < 0xe0)
        return false;
    for (size_t i = 0; i < size; i++) {
        uint8_t first = text[i], second = text[i + 1];
        found |=
            (uint8_t)(((uint8_t)(first - 0xe3) < 7) | ((first == 0xf0) & (second >= 0xa0)) |
                      ((first == 0xe0) & (second >= 0xb8)) | ((first == 0xe1) & (second < 0xa0)));
    }
    return found;
}

typedef struct {
    const char *start, *end;
} Run;

// Moves on to the next run of unspaced letters before `last`.
static bool next_run(Run *run, const char *last) {
    size_t step;
    for (run->start = run->end; run->start < last && !is_unspaced(run->start, &step);)
        run->start += step;
    for (run->end = run->start; run->end < last && is_unspaced(run->end, &step);)
        run->end += step;
    return run->start < last;
}

// Whoever cut the line into words before may know better than ICU.
static bool needs_cutting(const char *line, const char *end) {
    size_t runs = 0, spaced = 0, letters = 0;
    for (Run run = {line, line}; next_run(&run, end); runs++) {
        spaced += runs && (run.start[-1] == ' ' || run.start[-1] == '\t');
        letters += unspaced_letters(run.start, (size_t)(run.end - run.start));
    }
    return runs && (!spaced || 2 * spaced + 1 < runs || letters > MOST_LETTERS_A_WORD * runs);
}

bool segment_chunk(Segmenter *segmenter, const Buffer *chunk, Buffer *spaced) {
    const char *copied = chunk->bytes, *last = copied + chunk->size;
    if (!may_be_unspaced((const uint8_t *)chunk->bytes, chunk->size))
        return false;
    spaced->size = 0;
    for (const char *line = copied, *end; line < last; line = end + 1) {
        end = memchr(line, '\n', (size_t)(last - line));
        if (!may_be_unspaced((const uint8_t *)line, (size_t)(end - line)) ||
            !needs_cutting(line, end))
            continue;
        for (Run run = {line, line}; next_run(&run, end); copied = run.end) {
            buffer_add(spaced, copied, (size_t)(run.start - copied));
            segment_run(segmenter, run.start, (size_t)(run.end - run.start), spaced);
        }
    }
    if (copied == chunk->bytes)
        return false;
    buffer_add(spaced, copied, (size_t)(last - copied));
    return true;
}
