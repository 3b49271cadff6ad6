#include "io/bytes.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <poll.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/buffer.h"
#include "base/error.h"
#include "base/memory.h"
#include "base/temporary_files.h"

// ---- Origins ----

// Any file may unpack to this much, since honest tables of zeros pack as tightly as anything.
// Beyond it, a plain stream may grow more than an archive, as it takes no room on the disk. Its
// limit is above the 1032 to 1 that gzip can reach, so that no gzip file is refused.
enum { ALWAYS_ALLOWED = 1 << 30, STREAM_GROWTH = 5000, ARCHIVE_GROWTH = 500 };

// The caller is its first user, and the last release frees it.
static Origin *origin_new(const char *name, uint64_t size) {
    Origin *origin = allocate(1, sizeof *origin);
    *origin = (Origin){copy_text(name), size, .users = 1, .live_descriptor = -1};
    return origin;
}

static Origin *origin_share(Origin *origin) {
    origin->users++;
    return origin;
}

static void origin_release(Origin *origin) {
    if (--origin->users)
        return;
    free(origin->name);
    free(origin);
}

void origin_expect(const Origin *origin, Unpacking way, uint64_t size) {
    int growth = way == AS_STREAM ? STREAM_GROWTH : ARCHIVE_GROWTH;
    double total = (double)origin->unpacked[way] + (double)size;
    if (total > ALWAYS_ALLOWED && total > growth * (double)origin->size)
        fail("%s unpacks to more than the limit of 1 GiB and %d times its %" PRIu64
             " bytes, as a decompression bomb does; if it is sound, unpack it first",
             origin->name, growth, origin->size);
}

void origin_add(Origin *origin, Unpacking way, uint64_t size) {
    origin_expect(origin, way, size);
    origin->unpacked[way] += size;
}

// ---- Inputs ----

enum { LEAST_PEEK = 8 << 10, MOST_AT_ONCE = 1 << 30 };

struct Input {
    char *name;
    const SourceKind *kind; // NULL if all the bytes are in `peeked`
    void *state;
    Origin *origin;
    bool exhausted;
    Buffer peeked;
    size_t peeked_used;
};

Input *input_of_source(const char *name, const SourceKind *kind, void *state, Origin *origin) {
    Input *input = allocate(1, sizeof *input);
    *input = (Input){copy_text(name), kind, state, origin_share(origin), .exhausted = !kind};
    return input;
}

Input *input_of_bytes(const char *name, const char *bytes, size_t size) {
    Origin *origin = origin_new(name, size);
    Input *input = input_of_source(name, NULL, NULL, origin);
    origin_release(origin);
    buffer_add(&input->peeked, bytes, size);
    return input;
}

void input_close(Input *input) {
    if (input->kind)
        input->kind->close(input->state);
    origin_release(input->origin);
    buffer_free(&input->peeked);
    free(input->name);
    free(input);
}

const char *input_name(const Input *input) {
    return input->name;
}

void *input_state(const Input *input, const SourceKind *kind) {
    return input->kind == kind ? input->state : NULL;
}

Origin *input_origin(const Input *input) {
    return input->origin;
}

static size_t peeked_size(const Input *input) {
    return input->peeked.size - input->peeked_used;
}

static size_t read_fresh(Input *input, void *bytes, size_t size) {
    if (input->exhausted || !size)
        return 0;
    size_t got = input->kind->read(input->state, bytes, smaller(size, MOST_AT_ONCE));
    input->exhausted = !got;
    return got;
}

size_t input_read_some(Input *input, void *bytes, size_t size) {
    size_t kept = smaller(size, peeked_size(input));
    if (!kept)
        return read_fresh(input, bytes, size);
    memcpy(bytes, input->peeked.bytes + input->peeked_used, kept);
    input->peeked_used += kept;
    return kept;
}

size_t input_read(Input *input, void *bytes, size_t size) {
    size_t done = 0;
    for (size_t got = 1; got && done < size; done += got)
        got = input_read_some(input, (char *)bytes + done, size - done);
    return done;
}

// The first wait is longer, so that a reader that guesses the layout of the input from its start
// sees more than one line, if more are on their way.
static bool has_more_now(const Input *input) {
    enum { FIRST_WAIT_MILLISECONDS = 10 };
    Origin *origin = input->origin;
    if (poll(&(struct pollfd){origin->live_descriptor, POLLIN, 0}, 1,
             origin->has_paused ? 0 : FIRST_WAIT_MILLISECONDS) != 0)
        return true;
    origin->has_paused = true;
    return false;
}

static bool has_peeked_line(const Input *input) {
    return peeked_size(input) &&
           memchr(input->peeked.bytes + input->peeked_used, '\n', peeked_size(input));
}

static void peek_further(Input *input, size_t room) {
    Buffer *peeked = &input->peeked;
    if (input->peeked_used >= peeked_size(input) && input->peeked_used) {
        memmove(peeked->bytes, peeked->bytes + input->peeked_used, peeked_size(input));
        peeked->size -= input->peeked_used;
        input->peeked_used = 0;
    }
    room = larger(room, LEAST_PEEK);
    peeked->size += read_fresh(input, buffer_room(peeked, room), room);
}

const char *input_peek(Input *input, size_t wanted, size_t *size) {
    while (!input->exhausted && peeked_size(input) < wanted &&
           !(input_is_live(input) && has_peeked_line(input) && !has_more_now(input)))
        peek_further(input, wanted - peeked_size(input));
    *size = smaller(wanted, peeked_size(input));
    return buffer_text(&input->peeked) + input->peeked_used;
}

// It waits for no more bytes than it takes to tell.
bool input_starts_with(Input *input, const char *prefix) {
    for (size_t length = strlen(prefix);; peek_further(input, length)) {
        size_t size = smaller(length, peeked_size(input));
        if (memcmp(buffer_text(&input->peeked) + input->peeked_used, prefix, size) != 0)
            return false;
        if (size == length || input->exhausted)
            return size == length;
    }
}

bool input_is_live(const Input *input) {
    return input->origin->live_descriptor >= 0;
}

bool input_is_paused(Input *input) {
    while (input_is_live(input) && !input->exhausted && !has_peeked_line(input)) {
        if (!has_more_now(input))
            return true;
        peek_further(input, peeked_size(input));
    }
    return false;
}

size_t input_read_lines(Input *input, void *bytes, size_t size) {
    if (input_is_live(input)) {
        size_t held;
        const char *next = input_peek(input, size, &held), *last = memrchr(next, '\n', held);
        if (last && !input->exhausted)
            size = (size_t)(last - next) + 1;
    }
    return input_read(input, bytes, size);
}

bool input_has_ended(const Input *input) {
    return input->exhausted && !peeked_size(input);
}

#define STANDARD_INPUT "standard input"

void input_require_content(Input *input) {
    size_t size;
    input_peek(input, 1, &size);
    if (!size)
        fail("%s is empty%s", input->name,
             strcmp(input->name, STANDARD_INPUT) == 0 ? "; did an earlier stage fail?" : "");
}

// ---- Files ----

typedef struct {
    int descriptor;
    bool is_standard, is_regular, is_whole;
    Origin *origin;
} File;

static size_t read_file(void *state, void *bytes, size_t size) {
    File *file = state;
    for (;;) {
        ssize_t got = read(file->descriptor, bytes, size);
        if (got >= 0) {
            file->origin->size += file->is_regular ? 0 : (uint64_t)got;
            return (size_t)got;
        }
        if (errno == EISDIR)
            fail("%s is a folder, where a file is wanted", file->origin->name);
        if (errno == EAGAIN) // whoever shares the descriptor has made it non-blocking
            poll(&(struct pollfd){file->descriptor, POLLIN, 0}, 1, -1);
        else if (errno != EINTR)
            fail("cannot read %s: %s", file->origin->name, strerror(errno));
    }
}

static void close_file(void *state) {
    File *file = state;
    if (!file->is_standard)
        close(file->descriptor);
    origin_release(file->origin);
    free(file);
}

static const SourceKind FILE_SOURCE = {read_file, close_file};

Input *input_of_file(const char *path) {
    bool is_standard = strcmp(path, "-") == 0;
    int descriptor = is_standard ? STDIN_FILENO : open(path, O_RDONLY);
    if (descriptor < 0)
        fail("cannot open %s: %s", path, strerror(errno));
    if (is_standard && isatty(STDIN_FILENO))
        note("reading from the terminal; Ctrl-D ends the input");
    struct stat status;
    bool is_regular = fstat(descriptor, &status) == 0 && S_ISREG(status.st_mode);
    bool is_whole =
        is_regular && status.st_nlink && (!is_standard || lseek(descriptor, 0, SEEK_CUR) == 0);
    const char *name = is_standard ? STANDARD_INPUT : path;
    File *file = allocate(1, sizeof *file);
    *file = (File){descriptor, is_standard, is_regular, is_whole,
                   origin_new(name, is_regular ? (uint64_t)status.st_size : 0)};
    return input_of_source(name, &FILE_SOURCE, file, file->origin);
}

void input_make_live(Input *input) {
    const File *file = input_state(input, &FILE_SOURCE);
    if (!file || file->is_regular)
        return;
    input->origin->live_descriptor = file->descriptor;
    hide_progress(); // it would never end, and would lie among the rows that are shown
}

// If the input is all of a regular file, as it lies: its descriptor, which stays the input's, and a
// path that leads to it. Otherwise -1.
static int input_descriptor(const Input *input, const char **path) {
    const File *file = input_state(input, &FILE_SOURCE);
    if (!file || !file->is_whole)
        return -1;
    *path = file->is_standard ? "/dev/stdin" : input_name(input);
    return file->descriptor;
}

enum { BLOCK = 256 << 10 };

static SeekableFile copy_to_scratch(Input *input, bool needs_path) {
    SeekableFile file = {.is_scratch = true};
    defer_signals();
    file.descriptor = create_in_tmpdir(&file.path);
    if (needs_path) {
        mark_unfinished(file.path);
    } else {
        unlink(file.path);
        free(file.path);
        file.path = NULL;
    }
    resume_signals();
    char *block = reallocate(NULL, BLOCK, 1);
    for (size_t got; (got = input_read(input, block, BLOCK)); file.size += got) {
        origin_add(input_origin(input), AS_SCRATCH, got);
        write_temporary(file.descriptor, file.size, block, got);
    }
    free(block);
    return file;
}

SeekableFile seekable_open(Input *input, bool needs_path) {
    const char *path;
    int own = input_descriptor(input, &path);
    if (own < 0)
        return copy_to_scratch(input, needs_path);
    int descriptor = fcntl(own, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
    if (descriptor < 0)
        fail("cannot open %s: %s", input_name(input), strerror(errno));
    return (SeekableFile){descriptor, input_origin(input)->size,
                          .path = needs_path ? copy_text(path) : NULL};
}

void seekable_close(SeekableFile *file) {
    close(file->descriptor);
    if (file->is_scratch && file->path) {
        unlink(file->path);
        mark_finished(file->path);
    }
    free(file->path);
    *file = (SeekableFile){.descriptor = -1};
}
