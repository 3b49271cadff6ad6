#include "pipeline/run/files.h"

#include <errno.h>
#include <fcntl.h>
#include <ftw.h>
#include <poll.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

#include "base/error.h"
#include "io/file_type.h"

enum { CHUNK = 1 << 16, OPEN_FOLDERS = 8 };

bool file_exists(const char *path) {
    return access(path, F_OK) == 0;
}

int open_or_fail(const char *path, int flags) {
    int descriptor = open(path, flags | O_CLOEXEC, 0666);
    if (descriptor < 0)
        fail("cannot open %s: %s", path, strerror(errno));
    return descriptor;
}

void pipe_or_fail(int ends[2]) {
    if (pipe2(ends, O_CLOEXEC) != 0)
        fail("cannot make a pipe: %s", strerror(errno));
}

bool read_start(const char *path, size_t most, Buffer *start) {
    start->size = 0;
    gzFile file = gzopen(path, "rbe");
    if (!file)
        return false;
    for (int got = 1; got > 0 && start->size < most;) {
        size_t wanted = smaller(CHUNK, most - start->size);
        got = gzread(file, buffer_room(start, wanted), (unsigned)wanted);
        start->size += got > 0 ? (size_t)got : 0;
    }
    int error;
    gzerror(file, &error);
    gzclose(file);
    return error == Z_OK;
}

void append_text(const char *path, const char *text) {
    FILE *file = fopen(path, "ae");
    if (!file || fputs(text, file) < 0 || fclose(file) != 0)
        fail("cannot write to %s: %s", path, strerror(errno));
}

// Whether a call that failed is worth repeating. It waits for a descriptor that does not block.
static bool can_retry(int descriptor, short event) {
    return errno == EINTR ||
           (errno == EAGAIN && poll(&(struct pollfd){descriptor, event, 0}, 1, -1) >= 0);
}

void copy_file(const char *path, int target, const char *target_name) {
    bool is_standard = strcmp(path, "-") == 0;
    int source = is_standard ? STDIN_FILENO : open_or_fail(path, O_RDONLY);
    char chunk[CHUNK];
    for (ssize_t got; (got = read(source, chunk, sizeof chunk));) {
        if (got < 0 && !can_retry(source, POLLIN))
            fail("cannot read %s: %s", is_standard ? "standard input" : path, strerror(errno));
        for (ssize_t done = 0; done < got;) {
            ssize_t put = write(target, chunk + done, (size_t)(got - done));
            if (put < 0 && !can_retry(target, POLLOUT))
                fail("cannot write to %s: %s", target_name, strerror(errno));
            done += put > 0 ? put : 0;
        }
    }
    if (!is_standard)
        close(source);
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *walk) {
    (void)status, (void)kind, (void)walk;
    remove(path);
    return 0;
}

void remove_tree(const char *folder) {
    nftw(folder, remove_entry, OPEN_FOLDERS, FTW_DEPTH | FTW_PHYS);
}

void fill_closed_streams(void) {
    for (int stream = STDIN_FILENO; stream <= STDERR_FILENO; stream++)
        if (fcntl(stream, F_GETFD) < 0 && open("/dev/null", O_RDONLY) < 0)
            fail("cannot open /dev/null");
}

static int saved_stderr = -1;

void silence_stderr(void) {
    int nowhere = open("/dev/null", O_WRONLY | O_CLOEXEC);
    if (nowhere < 0)
        return;
    saved_stderr = fcntl(STDERR_FILENO, F_DUPFD_CLOEXEC, 0);
    dup2(nowhere, STDERR_FILENO);
    close(nowhere);
}

void restore_stderr(void) {
    if (saved_stderr < 0)
        return;
    dup2(saved_stderr, STDERR_FILENO);
    close(saved_stderr);
    saved_stderr = -1;
}

Appearance sniff_input(const char *path) {
    enum { SAMPLE_BYTES = 1 << 16 };
    struct stat status;
    if (strcmp(path, "-") == 0 || stat(path, &status) != 0 || !S_ISREG(status.st_mode))
        return LOOKS_UNCLEAR;
    Buffer start = {0};
    bool is_sound = read_start(path, SAMPLE_BYTES, &start);
    const char *text = buffer_text(&start);
    Input *sample = input_of_bytes(path, text, start.size);
    Appearance look = LOOKS_UNCLEAR;
    if (declared_kind(sample) == KIND_COUNTS)
        look = LOOKS_COUNTS;
    else if (is_sound && !start.size)
        look = LOOKS_EMPTY;
    else if (looks_like_words(text, start.size, start.size < SAMPLE_BYTES))
        look = LOOKS_WORDS;
    input_close(sample);
    buffer_free(&start);
    return look;
}
