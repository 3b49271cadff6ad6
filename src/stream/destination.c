#include "stream/destination.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/buffer.h"
#include "base/cleanup.h"
#include "base/error.h"
#include "base/path.h"

enum { PIPE_BYTES = 1 << 20, PERMISSIONS = 0777 };

static _Noreturn void write_failed(const Destination *destination) {
    fail("cannot write to %s: %s", destination->name, strerror(errno));
}

static mode_t mode_of_new_files(void) {
    mode_t mask = umask(0);
    umask(mask);
    return 0666 & ~mask;
}

static void open_beside(Destination *destination, const char *path, mode_t mode) {
    destination->target = realpath(path, NULL); // write through a link, not over it
    if (!destination->target)
        destination->target = copy_text(path);

    Buffer name = {0};
    buffer_format(&name, "%.*s.tts-XXXXXX",
                  (int)(base_name(destination->target) - destination->target), destination->target);
    destination->unfinished = buffer_text(&name);
    destination->descriptor = mkstemp(destination->unfinished);
    if (destination->descriptor < 0)
        write_failed(destination);
    mark_unfinished(destination->unfinished);
    fchmod(destination->descriptor, mode); // some file systems keep no modes
}

static void open_named(Destination *destination, const char *path) {
    struct stat status;
    destination->name = path;
    if (!*path)
        fail_usage("the name of the output file is empty");
    if (stat(path, &status) != 0)
        open_beside(destination, path, mode_of_new_files());
    else if (S_ISREG(status.st_mode))
        open_beside(destination, path, status.st_mode & PERMISSIONS);
    else
        destination->descriptor = open(path, O_WRONLY); // a device or a pipe
}

Destination destination_open(const char *path) {
    Destination destination = {.descriptor = STDOUT_FILENO, .name = "standard output"};
    if (path && strcmp(path, "-") != 0 && strcmp(path, "/dev/stdout") != 0)
        open_named(&destination, path);
    struct stat status;
    if (destination.descriptor < 0 || fstat(destination.descriptor, &status) != 0)
        write_failed(&destination);
    destination.is_pipe = S_ISFIFO(status.st_mode) || S_ISSOCK(status.st_mode);
    destination.is_terminal = isatty(destination.descriptor);
#ifdef F_SETPIPE_SZ
    if (destination.is_pipe)
        fcntl(destination.descriptor, F_SETPIPE_SZ, PIPE_BYTES); // a hint
#endif
    return destination;
}

void destination_write(Destination *destination, const char *bytes, size_t size) {
    for (size_t done = 0; done < size;) {
        ssize_t put = write(destination->descriptor, bytes + done, size - done);
        if (put < 0 && errno == EPIPE) { // `| head`, under a parent that ignores the signal
            remove_unfinished_files();
            _exit(128 + SIGPIPE);
        }
        if (put < 0 && errno != EINTR)
            write_failed(destination);
        if (put > 0)
            done += (size_t)put;
    }
}

void destination_close(Destination *destination) {
    // Standard output too: the next stage need not wait while this one frees its memory.
    if (close(destination->descriptor) != 0)
        write_failed(destination);
}

void destination_put_in_place(Destination *destination) {
    if (!destination->unfinished)
        return;
    if (rename(destination->unfinished, destination->target) != 0)
        write_failed(destination);
    mark_finished(destination->unfinished);
    free(destination->unfinished);
    free(destination->target);
}
