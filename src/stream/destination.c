#include "stream/destination.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/cleanup.h"
#include "base/error.h"
#include "base/memory.h"
#include "stream/claims.h"

enum { PIPE_BYTES = 1 << 20 };

static _Noreturn void write_failed(const Destination *destination) {
    fail("cannot write to %s: %s", destination->name, strerror(errno));
}

// Writing through the descriptor itself keeps its position and its appending, as after >>log.
static int share_descriptor(int descriptor) {
    int flags = fcntl(descriptor, F_GETFL);
    if (flags < 0 || (flags & O_ACCMODE) == O_RDONLY) {
        errno = EBADF;
        return -1;
    }
    return descriptor == STDOUT_FILENO ? descriptor : fcntl(descriptor, F_DUPFD_CLOEXEC, 0);
}

static int open_target(Destination *destination) {
    const Target *target = &destination->target;
    if (target->descriptor >= 0)
        return share_descriptor(target->descriptor);
    if (target->is_stream)
        return open(destination->name, O_WRONLY | O_APPEND | O_CLOEXEC);
    if (!replacement_begin(&destination->replacement, destination->name, target->path))
        return -1;
    // A copy, because closing it is what brings out a network file system's failed writes.
    return fcntl(destination->replacement.draft, F_DUPFD_CLOEXEC, 0);
}

Destination destination_open(const char *path) {
    if (path && !*path)
        fail_usage("the name of the output file is empty");
    Destination destination = {.target = find_target(path)};
    destination.name = copy_text(path && destination.target.path ? path : "standard output");
    claim_output(destination.name, destination.target.descriptor, destination.target.path);
    destination.descriptor = open_target(&destination);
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
        if (put < 0 && errno == EAGAIN) // whoever shares the descriptor has made it non-blocking
            poll(&(struct pollfd){destination->descriptor, POLLOUT, 0}, 1, -1);
        else if (put < 0 && errno != EINTR)
            write_failed(destination);
        if (put > 0)
            done += (size_t)put;
    }
}

void destination_close(Destination *destination) {
    // Standard output too: the next stage need not wait while this one frees its memory.
    if (close(destination->descriptor) != 0 ||
        (!destination->target.is_stream && !replacement_prepare(&destination->replacement)))
        write_failed(destination);
}

void destination_put_in_place(Destination *destination) {
    if (!destination->target.is_stream && !replacement_finish(&destination->replacement))
        write_failed(destination);
    release_output(destination->name);
    free(destination->name);
    free(destination->target.path);
}
