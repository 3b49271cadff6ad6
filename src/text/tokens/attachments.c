#include "text/tokens/attachments.h"

#include <ctype.h>

#include "text/tokens/scan.h"

// Encoders write lines of 60 characters or more. The search looks at one vector in each stride,
// and no code of the shortest length can lie between two of those.
enum { PROBE_STRIDE = 32, SHORTEST_CODE = PROBE_STRIDE + sizeof(Bytes) };

// It ends a phrase, but not a web address, which may have code in the middle.
static const char IN_PLACE_OF_CODE[] = "*";

typedef struct {
    const char *start, *end;
} Span;

static size_t span_length(Span span) {
    return (size_t)(span.end - span.start);
}

typedef bool Alphabet(char byte);

static bool is_visible(char byte) {
    return byte > ' ' && byte <= '~';
}

static bool is_base64(char byte) {
    return is_visible(byte) && (isalnum((unsigned char)byte) || strchr("+/-_", byte));
}

static bool is_uuencode_or_gap(char byte) {
    return (byte > ' ' && byte <= '`') || is_gap(byte);
}

static Span run_around(const char *at, const char *first, Alphabet *has) {
    Span run = {at, at};
    while (run.start > first && has(run.start[-1]))
        run.start--;
    while (has(*run.end))
        run.end++;
    return run;
}

// A reply puts its marks before each line that it quotes.
static const char *next_line_start(const char *at) {
    while (is_gap(*at) || *at == '>')
        at++;
    return at;
}

// ---- Codes in both cases: base64 and BinHex ----

typedef struct {
    size_t all, upper, lower, digits, symbols;
    size_t in_words; // small letters that stand four or more in a row
} CharacterCounts;

static CharacterCounts count_characters(Span span) {
    enum { WORD = 4 };
    CharacterCounts counts = {0};
    size_t row = 0;
    for (const char *at = span.start; at < span.end; at++) {
        int byte = (unsigned char)*at;
        row = islower(byte) ? row + 1 : 0;
        counts.in_words += row == WORD ? WORD : row > WORD;
        counts.all += is_visible(*at);
        counts.upper += isupper(byte) != 0;
        counts.lower += islower(byte) != 0;
        counts.digits += isdigit(byte) != 0;
        counts.symbols += ispunct(byte) != 0;
    }
    return counts;
}

// DNA and proteins have no digits, hashes have one case, and names and paths are mostly words.
static bool may_be_code(CharacterCounts counts) {
    return counts.upper && counts.lower && counts.digits && 3 * counts.in_words < counts.all;
}

// Of random base64, two fifths are capitals, as many are small letters, and one in 32 is a symbol.
// A list such as Cd4/Cd8a/Il2ra has more symbols, or fewer capitals.
static bool is_like_random_base64(CharacterCounts counts) {
    return may_be_code(counts) && 4 * counts.upper > counts.all && 8 * counts.lower > counts.all &&
           10 * counts.symbols < counts.all;
}

static const char *skip_padding(const char *at) {
    return at + (*at == '=' ? 1 + (at[1] == '=') : 0);
}

// Base64 comes in fours. A last line with no padding could be the next word, unless it is spelled
// as no word is.
static const char *end_of_base64(Span lines, size_t width) {
    if (*lines.end == '=')
        return skip_padding(lines.end);
    const char *start = next_line_start(lines.end);
    Span last = run_around(start, start, is_base64);
    const char *end = skip_padding(last.end);
    if (start == lines.end || start == last.end || (end - start) % 4 || span_length(last) > width)
        return lines.end;
    CharacterCounts counts = count_characters((Span){start + 1, last.end});
    bool is_word = !(counts.upper && (counts.lower || counts.digits)) &&
                   !memmem(start, span_length(last), "AAA", 3); // that is a run of zeros
    return end > last.end || (!is_word && 2 * counts.in_words < counts.all) ? end : lines.end;
}

// BinHex ends with a colon.
static const char *end_of_binhex(Span lines, size_t width) {
    const char *start = next_line_start(lines.end);
    Span last = run_around(start, start, is_visible);
    return lines.end[-1] != ':' && span_length(last) <= width && last.end[-1] == ':' ? last.end
                                                                                     : lines.end;
}

// Adds to a first line all those of the same width that follow it, and returns how many there are.
static size_t take_equal_lines(Span *lines, Alphabet *has) {
    size_t width = span_length(*lines), count = 1;
    for (;; count++) {
        const char *start = next_line_start(lines->end);
        Span line = run_around(start, start, has);
        if (span_length(line) != width)
            return count;
        lines->end = line.end;
    }
}

// A plain picture is far from random, but no prose has so many long words of one length in a row.
enum { LINES_OF_A_BLOCK = 3 };

// Each of these three looks at the text around a probe, and returns how far it has looked.
static const char *drop_base64(Rewrite *text, const char *probe, size_t *dropped) {
    Span lines = run_around(probe, text->copied, is_base64);
    size_t width = span_length(lines);
    // After a dot it is the path of a web address, which is dropped whole later.
    if (width < SHORTEST_CODE || (lines.start > text->first && lines.start[-1] == '.'))
        return lines.end;
    size_t count = take_equal_lines(&lines, is_base64);
    CharacterCounts counts = count_characters(lines);
    if (!(count >= LINES_OF_A_BLOCK ? may_be_code(counts) : is_like_random_base64(counts)))
        return lines.end;
    replace_part(text, lines.start, end_of_base64(lines, width), IN_PLACE_OF_CODE);
    ++*dropped;
    return text->copied;
}

static const char *drop_binhex(Rewrite *text, const char *probe, size_t *dropped) {
    enum { WIDTH = 64 };
    Span lines = run_around(probe, text->copied, is_visible);
    while (*lines.start == '>')
        lines.start++;
    if (span_length(lines) != WIDTH || take_equal_lines(&lines, is_visible) < LINES_OF_A_BLOCK)
        return lines.end;
    for (const char *at = lines.start; at < lines.end; at++)
        if (strchr("7OWgno./=", *at)) // BinHex has none of these
            return lines.end;
    if (may_be_code(count_characters(lines))) {
        replace_part(text, lines.start, end_of_binhex(lines, WIDTH), IN_PLACE_OF_CODE);
        ++*dropped;
    }
    return lines.end;
}

// ---- uuencode ----

// A full line is an M and 60 characters, none of them a small letter. Old encoders wrote spaces
// among them, which may since have been squeezed, so a line may be shorter.
enum { UU_WIDTH = 61 };

static bool begins_uu_line(const char *at, const char *first) {
    if (*at != 'M')
        return false;
    while (at > first && at[-1] == '>')
        at--;
    return at == first || !is_visible(at[-1]);
}

// The line ends at the last gap within its width that an M follows, or else at the last gap.
static Span uu_line_at(const char *start, const char *limit) {
    const char *last_gap = start;
    for (const char *at = start + smaller(UU_WIDTH, (size_t)(limit - start)); at > start; at--) {
        if (is_visible(*at))
            continue;
        const char *next = next_line_start(at);
        if (at == start + UU_WIDTH || (next < limit && *next == 'M'))
            return (Span){start, at};
        last_gap = last_gap == start ? at : last_gap;
    }
    return (Span){start, last_gap};
}

typedef struct {
    Span span;
    size_t full_lines; // that have the full width, some symbols, and few spaces
    uint64_t symbols;  // a bit for each that occurs
} UuLines;

// Returns false if the line is more like words in capitals.
static bool add_uu_line(UuLines *lines, Span line) {
    enum { FEW = 4 };
    CharacterCounts counts = count_characters(line);
    size_t gaps = span_length(line) - counts.all;
    if (!counts.all || (gaps > FEW && 6 * (counts.symbols + counts.digits) < counts.all))
        return false;
    lines->span.end = line.end;
    lines->full_lines += span_length(line) == UU_WIDTH && gaps <= FEW && counts.symbols > FEW;
    for (const char *at = line.start; at < line.end; at++)
        if (ispunct((unsigned char)*at))
            lines->symbols |= (uint64_t)1 << (*at - '!');
    return true;
}

static UuLines uu_lines_at(const char *start, const char *limit) {
    UuLines lines = {.span = {start, start}};
    while (start < limit && *start == 'M' && add_uu_line(&lines, uu_line_at(start, limit)))
        start = next_line_start(lines.span.end);
    return lines;
}

static const char *field_before(const char *at, const char *first) {
    while (at > first && (is_gap(at[-1]) || at[-1] == '>'))
        at--;
    while (at > first && is_visible(at[-1]) && at[-1] != '>')
        at--;
    return at;
}

// Where "begin 644 NAME" starts, if that stands just before the lines; otherwise NULL.
static const char *uu_header(const char *lines, const char *first) {
    const char *mode = field_before(field_before(lines, first), first),
               *begin = field_before(mode, first);
    return strspn(mode, "01234567") >= 3 && strncmp(begin, "begin ", 6) == 0 ? begin : NULL;
}

// Where "end" ends, if no more than a short line and an empty one lie before it; otherwise NULL.
static const char *uu_trailer(const char *lines_end, const char *limit) {
    return limit - lines_end < 2L * UU_WIDTH && strncmp(limit, "end", 3) == 0 &&
                   !isalnum((unsigned char)limit[3])
               ? limit + 3
               : NULL;
}

static const char *drop_uuencode(Rewrite *text, const char *probe, size_t *dropped) {
    enum { MANY_SYMBOLS = 15 }; // of 28; tables and programs in capitals use a dozen at most
    Span stretch = run_around(probe, text->copied, is_uuencode_or_gap);
    for (const char *at = stretch.start; stretch.end - at >= SHORTEST_CODE; at++) {
        if (!begins_uu_line(at, text->first))
            continue;
        UuLines lines = uu_lines_at(at, stretch.end);
        const char *header = uu_header(at, text->copied),
                   *trailer = uu_trailer(lines.span.end, stretch.end);
        if (span_length(lines.span) >= SHORTEST_CODE &&
            (header || lines.full_lines > 1 ||
             __builtin_popcountll(lines.symbols) >= MANY_SYMBOLS)) {
            lines.span = (Span){header ? header : at, trailer ? trailer : lines.span.end};
            replace_part(text, lines.span.start, lines.span.end, IN_PLACE_OF_CODE);
            ++*dropped;
        }
        at = span_length(lines.span) ? lines.span.end - 1 : at;
    }
    return stretch.end;
}

// ---- The search ----

// Moves on by strides to where all of a vector is visible, or else none of it is a small letter.
static inline const char *next_probe(const char *at, const char *end) {
    for (; at < end; at += PROBE_STRIDE) {
        ByteMask bytes = (ByteMask)bytes_at(at); // signed, so that what is not ASCII is negative
        if (bits_of(bytes > ' ') == 0xffff || !bits_of((bytes > '`') | bytes))
            break;
    }
    return at;
}

static bool is_all(const char *probe, Alphabet *has) {
    size_t count = 0;
    while (count < sizeof(Bytes) && has(probe[count]))
        count++;
    return count == sizeof(Bytes);
}

size_t drop_attachments(Rewrite *text) {
    struct {
        Alphabet *has;
        const char *(*drop)(Rewrite *text, const char *probe, size_t *dropped);
        const char *seen; // so that no text is looked at twice
    } codes[] = {{is_uuencode_or_gap, drop_uuencode, text->first},
                 {is_visible, drop_binhex, text->first},
                 {is_base64, drop_base64, text->first}};
    size_t dropped = 0;
    for (const char *at = text->first; (at = next_probe(at, text->end)) < text->end;) {
        for (size_t i = 0; i < COUNT_OF(codes); i++)
            if (at >= codes[i].seen && at >= text->copied && is_all(at, codes[i].has))
                codes[i].seen = codes[i].drop(text, at, &dropped);
        at = at < text->copied ? text->copied : at + PROBE_STRIDE;
    }
    return dropped;
}
