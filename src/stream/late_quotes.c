#include "stream/late_quotes.h"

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
