#include "io/input.h"

#include <fcntl.h>
#include <poll.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "io/archive.h"
#include "io/overwrite_guard.h"

enum { PREVIEW_BYTES = 32 << 10 };

// The descriptor that the path names, if the process has it open already, or else -1.
static int descriptor_of(const char *path) {
    if (strcmp(path, "-") == 0 || strcmp(path, "/dev/stdin") == 0)
        return STDIN_FILENO;
    return strncmp(path, "/dev/fd/", 8) == 0 ? (int)strtol(path + 8, NULL, 10) : -1;
}

// tee copies from one pipe to another, and leaves the bytes in the first.
static ssize_t peek_pipe(int descriptor, char *bytes) {
    ssize_t size = -1;
#ifdef __linux__
    int copy[2];
    if (pipe(copy) != 0)
        return size;
    size = tee(descriptor, copy[1], PREVIEW_BYTES, 0);
    if (size > 0)
        size = read(copy[0], bytes, (size_t)size);
    close(copy[0]);
    close(copy[1]);
#endif
    return size;
}

void preview(const char *path, Buffer *start) {
    int descriptor = descriptor_of(path);
    struct stat status;
    if (descriptor >= 0) {
        char *bytes = buffer_room(start, PREVIEW_BYTES);
        off_t position = lseek(descriptor, 0, SEEK_CUR);
        ssize_t size = position < 0 ? peek_pipe(descriptor, bytes)
                                    : pread(descriptor, bytes, PREVIEW_BYTES, position);
        start->size += size > 0 ? (size_t)size : 0;
    } else if (stat(path, &status) == 0 && S_ISREG(status.st_mode)) {
        Input *input = input_open(path);
        size_t size;
        const char *bytes = input_peek(input, PREVIEW_BYTES, &size);
        buffer_add(start, bytes, size);
        input_close(input);
    }
}

Input *input_open(const char *path) {
    claim_input(path);
    return input_open_unclaimed(path);
}

Input *input_open_unclaimed(const char *path) {
    return unpacked(input_of_file(path));
}

Input *input_open_live(const char *path) {
    claim_input(path);
    Input *input = input_of_file(path);
    input_make_live(input);
    return unpacked(input);
}

bool input_would_wait(const char *path) {
    struct pollfd standard = {STDIN_FILENO, POLLIN, 0};
    return strcmp(path, "-") == 0 && poll(&standard, 1, 0) == 0;
}
