#include "text/tokens/segmenter.h"

#include "base/cpu.h"
#include "text/tokens/characters.h"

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
