#include "stream/file_input.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/error.h"
#include "base/memory.h"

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

int input_descriptor(const Input *input, const char **path) {
    const File *file = input_state(input, &FILE_SOURCE);
    if (!file || !file->is_whole)
        return -1;
    *path = file->is_standard ? "/dev/stdin" : input_name(input);
    return file->descriptor;
}
