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
    size_t records, widths[MOST_RECORDS];
    bool last_is_empty[MOST_RECORDS];
    size_t quoted, broken; // fields that open with a quote, and close properly or do not
} Reading;

// Returns the end of the quoted field that opens at `at`, or NULL if the sample ends inside it.
static const char *past_quotes(const char *at, const char *end, char quote) {
    for (at++; (at = memchr(at, quote, (size_t)(end - at))); at += 2)
        if (at[1] != quote)
            return at + 1;
    return NULL;
}

// The sample ends with a line feed.
static Reading read_sample(const char *at, const char *end, Dialect dialect) {
    Reading reading = {0};
    size_t width = 0;
    for (bool filled = false; at < end && reading.records < MOST_RECORDS; at++) {
        while (*at == ' ')
            at++;
        const char *start = at;
        if (*at == dialect.quote && *at != '\n' && !dialect.whole_quotes_only) {
            if (!(at = past_quotes(at, end, dialect.quote)))
                break;
            bool closes = *at == dialect.delimiter || *at == '\n' || *at == ' ';
            reading.quoted += closes;
            reading.broken += !closes;
        }
        while (*at != dialect.delimiter && *at != '\n')
            at++;
        width += at > start || dialect.delimiter != ' ';
        filled |= at > start;
        if (*at != '\n')
            continue;
        reading.last_is_empty[reading.records] = at == start && dialect.delimiter != ' ';
        if (filled)
            reading.widths[reading.records++] = width;
        width = 0;
        filled = false;
    }
    return reading;
}

// The share of the records that have the commonest width above 1, which becomes `columns`.
static double regularity(const Reading *reading, size_t *columns) {
    size_t most = 0;
    *columns = 1;
    for (size_t i = 0; i < reading->records; i++) {
        size_t width = reading->widths[i], alike = 0;
        for (size_t j = 0; j < reading->records && width > 1; j++)
            alike += reading->widths[j] == width;
        if (alike < most || !alike)
            continue;
        most = alike;
        *columns = width;
    }
    return (double)most / (double)larger(reading->records + reading->broken, 1);
}

static bool last_is_empty(const Reading *reading, size_t columns) {
    for (size_t i = 0; i < reading->records; i++)
        if (reading->widths[i] == columns && !reading->last_is_empty[i])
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
    Reading reading = read_sample(sample, sample + size, trial);
    double score = regularity(&reading, &trial.columns);
    trial.last_is_empty = last_is_empty(&reading, trial.columns);
    // Apostrophes must earn their place as quotes: by a better fit, or by being everywhere.
    bool quotes_all = is_unusual && best->dialect.delimiter == trial.delimiter && !reading.broken &&
                      reading.quoted >= reading.records;
    if ((score > best->score || (quotes_all && score == best->score && score > 0)) &&
        (!is_unusual || reading.quoted))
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

typedef enum { AT_START, IN_PLAIN, IN_QUOTES, AFTER_QUOTE, BROKEN, ENDED } State;

// A record read both ways at once.
typedef struct {
    State state;
    size_t quoted_delimiters, plain_delimiters; // in the record, and in the current line
    bool plain_fails;
} Trial;

static State next_state(State state, char byte, Dialect dialect) {
    if (state == IN_QUOTES)
        return byte == dialect.quote ? AFTER_QUOTE : IN_QUOTES;
    if (byte == '\n' || byte == dialect.delimiter)
        return byte == '\n' ? ENDED : AT_START;
    if (byte == dialect.quote && state != IN_PLAIN)
        return IN_QUOTES;
    return state == AFTER_QUOTE ? BROKEN : IN_PLAIN;
}

static void read_on(Trial *trial, const char *text, size_t size, Dialect dialect) {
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
    Trial trial = {0};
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
