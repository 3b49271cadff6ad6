#include "table/dialect.h"

#include <strings.h>

#include "base/error.h"

enum { MOST_RECORDS = 400 };

static char one_character(const char *option, const char *value) {
    if (!value)
        return 0;
    if (strcmp(value, "tab") == 0 || strcmp(value, "\\t") == 0)
        return '\t';
    if (strcmp(value, "space") == 0)
        return ' ';
    if (strlen(value) != 1 || *value == '\n' || (unsigned char)*value >= 0x80)
        fail_usage("%s wants one ASCII character, not '%s'", option, value);
    return *value;
}

Dialect dialect_from_options(const char *delimiter, const char *quote) {
    Dialect dialect = {.delimiter = one_character("--delimiter", delimiter)};
    dialect.quote =
        (char)(quote && (!*quote || strcmp(quote, "none") == 0) ? NO_QUOTE
                                                                : one_character("--quote", quote));
    if (dialect.quote && dialect.quote == dialect.delimiter)
        fail_usage("--delimiter and --quote must differ");
    return dialect;
}

// How a sample falls into records under one dialect.
typedef struct {
    size_t records, widths[MOST_RECORDS], filled_widths[MOST_RECORDS];
    bool last_is_empty[MOST_RECORDS];
    size_t quoted, broken; // fields that open with a quote, and close properly or do not
} Widths;

// Returns the end of the quoted field that opens at `at`, or NULL if the sample ends inside it.
static const char *past_quotes(const char *at, const char *end, char quote) {
    for (at++; (at = memchr(at, quote, (size_t)(end - at))); at += 2)
        if (at[1] != quote)
            return at + 1;
    return NULL;
}

// The sample ends with a line feed.
static Widths read_sample(const char *at, const char *end, Dialect dialect) {
    Widths found = {0};
    for (size_t width = 0, filled = 0; at < end && found.records < MOST_RECORDS; at++) {
        while (*at == ' ')
            at++;
        const char *start = at;
        if (*at == dialect.quote && *at != '\n' && !dialect.whole_quotes_only) {
            if (!(at = past_quotes(at, end, dialect.quote)))
                break;
            bool closes = *at == dialect.delimiter || *at == '\n' || *at == ' ';
            found.quoted += closes;
            found.broken += !closes;
        }
        while (*at != dialect.delimiter && *at != '\n')
            at++;
        width += at > start || dialect.delimiter != ' ';
        filled = at > start ? width : filled;
        if (*at != '\n')
            continue;
        found.last_is_empty[found.records] = at == start && dialect.delimiter != ' ';
        found.filled_widths[found.records] = filled;
        if (filled)
            found.widths[found.records++] = width;
        width = filled = 0;
    }
    return found;
}

// The share of the records that have the commonest width above 1, which becomes `columns`.
static double regularity(const Widths *found, size_t *columns) {
    size_t most = 0;
    *columns = 1;
    for (size_t i = 0; i < found->records; i++) {
        size_t width = found->widths[i], alike = 0;
        for (size_t j = 0; j < found->records && width > 1; j++)
            alike += found->widths[j] == width;
        if (alike < most || !alike)
            continue;
        most = alike;
        *columns = width;
    }
    return (double)most / (double)larger(found->records + found->broken, 1);
}

// How far the records are filled: the greatest width that half of those with `columns` reach.
static size_t filled_columns(const Widths *found, size_t columns) {
    size_t best = 0;
    for (size_t i = 0; i < found->records; i++) {
        size_t width = found->filled_widths[i], records = 0, reaching = 0;
        for (size_t j = 0; j < found->records && width > best; j++) {
            records += found->widths[j] == columns;
            reaching += found->widths[j] == columns && found->filled_widths[j] >= width;
        }
        best = reaching && 2 * reaching >= records ? width : best;
    }
    return best;
}

static bool last_is_empty(const Widths *found, size_t columns) {
    for (size_t i = 0; i < found->records; i++)
        if (found->widths[i] == columns && !found->last_is_empty[i])
            return false;
    return columns > 1;
}

static void take_separator_line(Lines *lines, Dialect *given) {
    size_t size;
    const char *sample = lines_peek(lines, &size);
    sample += *sample == '"';
    if (size < 6 || strncasecmp(sample, "sep=", 4) != 0 || sample[4] == '\n' ||
        (unsigned char)sample[4] >= 0x80)
        return;
    if (!given->delimiter)
        given->delimiter = sample[4];
    lines_next(lines, &size);
}

typedef struct {
    Dialect dialect;
    double score;
} Guess;

static void try_dialect(const char *sample, size_t size, Dialect trial, bool is_unusual,
                        Guess *best) {
    Widths found = read_sample(sample, sample + size, trial);
    double score = regularity(&found, &trial.columns);
    trial.filled_columns = filled_columns(&found, trial.columns);
    trial.last_is_empty = last_is_empty(&found, trial.columns);
    // Apostrophes must earn their place as quotes: by a better fit, or by being everywhere.
    bool quotes_all = is_unusual && best->dialect.delimiter == trial.delimiter && !found.broken &&
                      found.quoted >= found.records;
    if ((score > best->score || (quotes_all && score == best->score && score > 0)) &&
        (!is_unusual || found.quoted))
        *best = (Guess){trial, score};
}

// A sample can be one line of many megabytes, so no trial is made that cannot win.
Dialect guess_dialect(Lines *lines, Dialect given, const char *delimiters) {
    take_separator_line(lines, &given);
    size_t size;
    const char *sample = lines_peek(lines, &size), only[] = {given.delimiter, 0};
    Guess best = {{.delimiter = (char)(given.delimiter ? given.delimiter : ','),
                   .quote = (char)(given.quote ? given.quote : '"'),
                   .columns = 1},
                  given.delimiter ? 0 : 0.3};
    for (const char *delimiter = given.delimiter ? only : delimiters; *delimiter && best.score < 1;
         delimiter++) {
        if (!memchr(sample, *delimiter, size))
            continue;
        // In plain TSV a quote is only a character, so that reading is tried first.
        Dialect trial = {*delimiter, (char)(given.quote ? given.quote : '"'),
                         .whole_quotes_only = !given.quote && *delimiter == '\t'};
        try_dialect(sample, size, trial, false, &best);
        if (trial.whole_quotes_only && best.score < 1 && memchr(sample, '"', size))
            try_dialect(sample, size, (Dialect){*delimiter, .quote = '"'}, false, &best);
        if (!given.quote && memchr(sample, '\'', size))
            try_dialect(sample, size, (Dialect){*delimiter, .quote = '\''}, true, &best);
    }
    return best.dialect;
}

enum { LOOK_AHEAD_BYTES = 256 << 10 };

typedef enum { AT_START, IN_PLAIN, IN_QUOTES, AFTER_QUOTE, BROKEN, ENDED } QuoteState;

// A record read both ways at once.
typedef struct {
    QuoteState state;
    size_t quoted_delimiters, plain_delimiters; // in the record, and in the current line
    bool plain_fails;
} QuoteTrial;

static QuoteState next_state(QuoteState state, char byte, Dialect dialect) {
    if (state == IN_QUOTES)
        return byte == dialect.quote ? AFTER_QUOTE : IN_QUOTES;
    if (byte == '\n' || byte == dialect.delimiter)
        return byte == '\n' ? ENDED : AT_START;
    if (byte == dialect.quote && state != IN_PLAIN)
        return IN_QUOTES;
    return state == AFTER_QUOTE ? BROKEN : IN_PLAIN;
}

static void read_on(QuoteTrial *trial, const char *text, size_t size, Dialect dialect) {
    for (size_t i = 0; i < size && trial->state < BROKEN; i++) {
        trial->state = next_state(trial->state, text[i], dialect);
        trial->quoted_delimiters += trial->state == AT_START;
        trial->plain_delimiters += text[i] == dialect.delimiter;
        if (text[i] != '\n')
            continue;
        trial->plain_fails |= trial->plain_delimiters + 1 != dialect.columns;
        trial->plain_delimiters = 0;
    }
}

bool record_needs_quotes(const char *line, size_t length, Lines *lines, Dialect dialect) {
    QuoteTrial trial = {0};
    read_on(&trial, line, length, dialect);
    read_on(&trial, "\n", 1, dialect);
    if (trial.state == IN_QUOTES) {
        size_t size;
        const char *more = lines_peek_ahead(lines, LOOK_AHEAD_BYTES, &size);
        read_on(&trial, more, size, dialect);
    }
    return trial.state == ENDED && trial.plain_fails &&
           trial.quoted_delimiters + 1 == dialect.columns;
}
