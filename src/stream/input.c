#include "stream/input.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <unistd.h>

#include "base/error.h"
#include "stream/claims.h"
#include "stream/codec.h"

enum { RAW_SIZE = 128 << 10, MOST_AT_ONCE = 1 << 30 };

struct Input {
    char *name;
    int descriptor;
    bool exhausted;
    ByteWindow raw;     // read from the descriptor and not yet used
    Inflater *inflater; // NULL for a plain file
    bool in_member;
    Buffer peeked;
    size_t peeked_used;
    unsigned char raw_bytes[RAW_SIZE];
};

static size_t read_some(Input *input, void *bytes, size_t size) {
    while (!input->exhausted) {
        ssize_t got = read(input->descriptor, bytes, size);
        if (got > 0)
            return (size_t)got;
        if (got < 0 && errno == EISDIR)
            fail("%s is a folder, where a file is wanted", input->name);
        if (got < 0 && errno == EAGAIN) // whoever shares the descriptor has made it non-blocking
            poll(&(struct pollfd){input->descriptor, POLLIN, 0}, 1, -1);
        else if (got < 0 && errno != EINTR)
            fail("cannot read %s: %s", input->name, strerror(errno));
        input->exhausted = got == 0;
    }
    return 0;
}

static Input *input_new(const char *name) {
    Input *input = reallocate(NULL, 1, sizeof *input);
    memset(input, 0, offsetof(Input, raw_bytes));
    input->name = copy_text(name);
    input->descriptor = -1;
    return input;
}

Input *input_of_bytes(const char *name, const char *bytes, size_t size) {
    Input *input = input_new(name);
    input->exhausted = true;
    buffer_add(&input->peeked, bytes, size);
    return input;
}

// Whether gzip's two magic bytes come next. The first alone, at the end, is gzip that was cut.
static bool gzip_follows(Input *input) {
    size_t size = input->raw.left;
    if (size < 2) {
        if (size)
            input->raw_bytes[0] = *input->raw.next;
        while (size < 2 && !input->exhausted)
            size += read_some(input, input->raw_bytes + size, RAW_SIZE - size);
        input->raw = (ByteWindow){input->raw_bytes, (uint32_t)size};
    }
    return size && input->raw.next[0] == 0x1f && (size == 1 || input->raw.next[1] == 0x8b);
}

Input *input_open(const char *path) {
    claim_input(path);
    return input_open_unclaimed(path);
}

Input *input_open_unclaimed(const char *path) {
    bool standard = strcmp(path, "-") == 0;
    Input *input = input_new(standard ? "standard input" : path);
    input->descriptor = standard ? STDIN_FILENO : open(path, O_RDONLY);
    if (input->descriptor < 0)
        fail("cannot open %s: %s", path, strerror(errno));
    if (standard && isatty(STDIN_FILENO))
        note("reading from the terminal; Ctrl-D ends the input");
    if (gzip_follows(input))
        input->inflater = inflater_new();
    return input;
}

void input_close(Input *input) {
    if (input->descriptor > STDIN_FILENO)
        close(input->descriptor);
    inflater_free(input->inflater);
    buffer_free(&input->peeked);
    free(input->name);
    free(input);
}

const char *input_name(const Input *input) {
    return input->name;
}

static bool refill(Input *input) {
    if (!input->raw.left)
        input->raw =
            (ByteWindow){input->raw_bytes, (uint32_t)read_some(input, input->raw_bytes, RAW_SIZE)};
    return input->raw.left > 0;
}

// Steps over the zeros with which tapes and some servers pad a file. Any other bytes that begin no
// member end the data, as they do for gzip.
static bool find_member(Input *input) {
    while (refill(input) && *input->raw.next == 0)
        input->raw = (ByteWindow){input->raw.next + 1, input->raw.left - 1};
    if (gzip_follows(input))
        return true;
    unsigned long long ignored = 0;
    for (; refill(input); input->raw.left = 0)
        ignored += input->raw.left;
    if (ignored)
        warning("%s: ignored %llu byte%s after the end of its gzip data", input->name, ignored,
                plural(ignored));
    return false;
}

static size_t inflate_some(Input *input, void *bytes, size_t size) {
    ByteWindow out = {bytes, (uint32_t)size};
    while (out.left == size && (input->in_member || find_member(input))) {
        bool had_input = refill(input);
        InflateResult result = inflater_step(input->inflater, &input->raw, &out);
        if (result == INFLATE_DAMAGED)
            fail("%s is damaged: its gzip data fails its check", input->name);
        input->in_member = result == INFLATE_GOES_ON;
        if (input->in_member && !had_input && out.left == size)
            fail("%s is cut short: its gzip data has no end; did an earlier stage fail?",
                 input->name);
    }
    return size - out.left;
}

static size_t copy_some(Input *input, void *bytes, size_t size) {
    if (!input->raw.left)
        return read_some(input, bytes, size);
    size = smaller(size, input->raw.left);
    memcpy(bytes, input->raw.next, size);
    input->raw = (ByteWindow){input->raw.next + size, input->raw.left - (uint32_t)size};
    return size;
}

static size_t read_fresh(Input *input, char *bytes, size_t size) {
    size_t done = 0;
    for (size_t got = 1; got && done < size; done += got)
        got = (input->inflater ? inflate_some : copy_some)(input, bytes + done,
                                                           smaller(size - done, MOST_AT_ONCE));
    return done;
}

size_t input_read(Input *input, void *bytes, size_t size) {
    size_t kept = smaller(size, input->peeked.size - input->peeked_used);
    if (kept)
        memcpy(bytes, input->peeked.bytes + input->peeked_used, kept);
    input->peeked_used += kept;
    return kept + read_fresh(input, (char *)bytes + kept, size - kept);
}

const char *input_peek(Input *input, size_t wanted, size_t *size) {
    Buffer *peeked = &input->peeked;
    size_t missing = wanted - smaller(wanted, peeked->size - input->peeked_used);
    peeked->size += read_fresh(input, buffer_room(peeked, missing), missing);
    *size = smaller(wanted, peeked->size - input->peeked_used);
    return buffer_text(peeked) + input->peeked_used;
}

bool input_starts_with(Input *input, const char *prefix) {
    size_t size;
    const char *next = input_peek(input, strlen(prefix), &size);
    return size == strlen(prefix) && memcmp(next, prefix, size) == 0;
}

void input_require_content(Input *input) {
    size_t size;
    input_peek(input, 1, &size);
    if (!size)
        fail("%s is empty%s", input->name,
             input->descriptor == STDIN_FILENO ? "; did an earlier stage fail?" : "");
}

bool input_would_wait(const char *path) {
    struct pollfd standard = {STDIN_FILENO, POLLIN, 0};
    return strcmp(path, "-") == 0 && poll(&standard, 1, 0) == 0;
}
