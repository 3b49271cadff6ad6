#include "table/csv.h"

#include <csv.h>
#include <stdarg.h>
#include <stdio.h>
#include <strings.h>

#include "base/error.h"

// ---- Guessing the dialect ----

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

// ---- Quotes in TSV ----

// In plain TSV a quote is only a character, but pandas and spreadsheets quote the rare field that
// holds a tab or a line end. The first lines of a file cannot tell which it is, so each record
// does.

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

// Whether the record that begins with `line` has the table's number of fields if quotes are
// heeded, while its lines do not if they are ignored. It looks at what follows in `lines`, so
// `line` must be a copy.
static bool record_needs_quotes(const char *line, size_t length, Lines *lines, Dialect dialect) {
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

// ---- Reading records ----

static int is_never(unsigned char byte) {
    (void)byte;
    return 0;
}

CsvReader *csv_reader_open(Lines *lines, Dialect dialect) {
    CsvReader *csv = allocate(1, sizeof *csv);
    *csv = (CsvReader){lines, dialect, .parser = allocate(1, sizeof *csv->parser)};
    csv_init(csv->parser, CSV_STRICT | CSV_STRICT_FINI);
    csv_set_delim(csv->parser, (unsigned char)dialect.delimiter);
    csv_set_quote(csv->parser, (unsigned char)dialect.quote);
    csv_set_blk_size(csv->parser, 1 << 16);
    if (dialect.delimiter == '\t' || dialect.delimiter == ' ')
        csv_set_space_func(csv->parser, is_never);
    return csv;
}

void csv_reader_close(CsvReader *csv) {
    lines_close(csv->lines);
    csv_free(csv->parser);
    buffer_free(&csv->text);
    buffer_free(&csv->held_line);
    free(csv->quoted);
    free(csv->parser);
    free(csv->fields);
    free(csv);
}

void csv_fail(const CsvReader *csv, const char *format, ...) {
    FORMAT_MESSAGE(message, format);
    fail("%s:%zu: %s", lines_name(csv->lines), csv->line, message);
}

static void make_room_for_field(CsvReader *csv) {
    size_t most = csv->dialect.most_fields ? csv->dialect.most_fields : SIZE_MAX;
    if (csv->count == most)
        csv_fail(csv, "the record has more than the limit of %zu fields; is --delimiter wrong?",
                 most);
    RESERVE(csv->fields, csv->capacity, csv->count + 1);
    csv->capacity = smaller(csv->capacity, most);
}

// The text moves as it grows, so only the length is noted until the record ends.
static inline void add_field(CsvReader *csv, const char *text, size_t length) {
    if (csv->count == csv->capacity)
        make_room_for_field(csv);
    csv->fields[csv->count++].length = length;
    buffer_add(&csv->text, text, length);
    buffer_add_byte(&csv->text, '\0');
}

static void take_quoted_field(void *text, size_t length, void *context) {
    CsvReader *csv = context;
    RESERVE(csv->quoted, csv->quoted_capacity, csv->quoted_count + 1);
    csv->quoted[csv->quoted_count++] = csv->count;
    add_field(csv, text, length);
    csv->in_quotes = false;
}

// `size` counts the delimiter or the line end that follows the piece.
static void feed(CsvReader *csv, const char *piece, size_t size) {
    csv->in_quotes = true;
    csv->broken |= csv_parse(csv->parser, piece, size, take_quoted_field, NULL, csv) != size;
    if (csv->broken && !csv->lenient)
        csv_fail(csv,
                 "a quoted field goes on after its closing %c; double the quotes inside it, or "
                 "give --quote (or --quote none)",
                 csv->dialect.quote);
    if (csv_get_buffer_size(csv->parser) + csv->text.size > MOST_LINE_BYTES + (1 << 16))
        csv_fail(csv, "the record is longer than the limit of %d MiB; is a quote not closed?",
                 MOST_LINE_BYTES >> 20);
}

static inline bool opens_quote(const Dialect *dialect, const char *piece, const char *end) {
    while (dialect->delimiter != '\t' && piece < end && *piece == ' ')
        piece++;
    if (piece == end || *piece != dialect->quote)
        return false;
    if (!dialect->whole_quotes_only)
        return true;
    for (piece++; piece + 1 < end; piece++)
        if (*piece == dialect->quote && *++piece != dialect->quote)
            return false;
    return piece + 1 == end && *piece == dialect->quote;
}

static void take_line(CsvReader *csv, Dialect dialect, char *line, size_t length) {
    char *end = line + length, delimiter = dialect.delimiter;
    *end = '\n';
    for (char *stop; line <= end; line = stop + 1) {
        for (stop = line; stop < end && *stop != delimiter;)
            stop++;
        if (csv->in_quotes || opens_quote(&dialect, line, stop))
            feed(csv, line, (size_t)(stop - line) + 1);
        else if (stop > line || delimiter != ' ')
            add_field(csv, line, (size_t)(stop - line));
    }
}

bool csv_next_or_blank(CsvReader *csv) {
    Dialect dialect = csv->dialect;
    csv->count = csv->quoted_count = csv->text.size = 0;
    csv->line = lines_number(csv->lines) + 1;
    do {
        size_t length;
        char *line = lines_next(csv->lines, &length);
        if (!line && csv->in_quotes && !csv->lenient)
            csv_fail(csv, "a quote opens here and is never closed; if it is only a character, give "
                          "--quote none");
        if (!line || csv->broken)
            return false;
        if (dialect.whole_quotes_only && memchr(line, dialect.quote, length)) {
            csv->held_line.size = 0; // looking ahead moves the line
            buffer_add(&csv->held_line, line, length);
            line = buffer_text(&csv->held_line);
            dialect.whole_quotes_only = !record_needs_quotes(line, length, csv->lines, dialect);
        }
        take_line(csv, dialect, line, length);
    } while (csv->in_quotes);
    char *text = csv->text.bytes;
    for (size_t i = 0; i < csv->count; text += csv->fields[i++].length + 1)
        csv->fields[i].text = text;
    return true;
}

size_t csv_used_fields(const CsvReader *csv) {
    size_t used = csv->count;
    while (used && !trimmed(csv->fields[used - 1]).length)
        used--;
    return used;
}

bool csv_next(CsvReader *csv) {
    while (csv_next_or_blank(csv))
        if (csv_used_fields(csv))
            return true;
    return false;
}

bool csv_is_quoted(const CsvReader *csv, size_t column) {
    for (size_t i = 0; i < csv->quoted_count; i++)
        if (csv->quoted[i] == column)
            return true;
    return false;
}

CsvReader *csv_look_ahead(const CsvReader *csv) {
    size_t size;
    const char *next = lines_peek(csv->lines, &size);
    CsvReader *ahead = csv_reader_open(
        lines_open(input_of_bytes(lines_name(csv->lines), next, size), NULL), csv->dialect);
    ahead->lenient = true;
    return ahead;
}

size_t csv_find_column(const CsvReader *csv, const char *column, bool is_header) {
    return find_column(csv->fields, csv->count, column, is_header);
}
