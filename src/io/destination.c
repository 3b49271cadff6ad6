#include "io/destination.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#include "base/buffer.h"
#include "base/error.h"
#include "base/memory.h"
#include "base/temporary_files.h"
#include "io/overwrite_guard.h"
#include "numeric/random.h"

// ---- Replacing a file ----

#ifdef __linux__
#include <sys/xattr.h>
#endif

enum { CHUNK = 1 << 16, MOST_TRIES = 100, MODE_BITS = 07777 };

// A run that fails leaves the file as it was, since only the draft has been written.
//
// To all else it is as if the file had been opened and written, as by `sort -o`: the right to write
// it is needed and is enough, and it keeps its owner, group, mode, attributes and other names. The
// draft is renamed over it where that has the same effect, and is otherwise copied into it.
//
// The functions that return a bool leave the cause of a failure in errno.
//
// mkstemp would fix the mode, where a new file is to follow the umask or its folder's default ACL.
static void create_draft_beside(Replacement *replacement, mode_t mode) {
    char *folder = folder_of(replacement->path);
    Buffer name = {0};
    uint64_t seed = (uint64_t)time(NULL) << 32 | (uint64_t)getpid();
    for (uint64_t attempt = 0; attempt < MOST_TRIES; attempt++) {
        name.size = 0;
        buffer_format(&name, "%s.tts-%06x", folder, (unsigned)(random_bits(seed, attempt) >> 40));
        replacement->draft = open(buffer_text(&name), O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, mode);
        if (replacement->draft >= 0 || errno != EEXIST)
            break;
    }
    int error = errno;
    if (replacement->draft < 0)
        buffer_free(&name);
    replacement->draft_path = name.bytes;
    free(folder);
    errno = error;
}

// Extended attributes hold access lists and security labels, besides what users put there.
static bool copy_attributes(int from, int to) {
#ifdef __linux__
    char names[CHUNK], value[CHUNK];
    fremovexattr(to, "system.posix_acl_access"); // the draft may have one from its folder
    ssize_t end = flistxattr(from, names, sizeof names);
    for (ssize_t at = 0; at < end; at += (ssize_t)strlen(names + at) + 1) {
        ssize_t size = fgetxattr(from, names + at, value, sizeof value);
        if (size < 0 || fsetxattr(to, names + at, value, (size_t)size, 0) != 0)
            return false;
    }
#endif
    return true;
}

// Whether the draft could be made to differ from the existing file in its content alone.
static bool take_identity(const Replacement *replacement) {
    struct stat old;
    return fstat(replacement->existing, &old) == 0 && old.st_nlink == 1 &&
           fchown(replacement->draft, old.st_uid, old.st_gid) == 0 &&
           copy_attributes(replacement->existing, replacement->draft) &&
           fchmod(replacement->draft, old.st_mode & MODE_BITS) == 0;
}

// `path` is where the links of `name` lead, and is borrowed.
static bool replacement_begin(Replacement *replacement, const char *name, const char *path) {
    // By the name as given, so that the kernel judges its links as well as the file's mode.
    *replacement = (Replacement){path, .existing = open(name, O_WRONLY | O_CLOEXEC)};
    bool is_new = replacement->existing < 0;
    if (is_new && errno != ENOENT)
        return false;
    create_draft_beside(replacement, is_new ? 0666 : 0600);
    replacement->can_rename = replacement->draft >= 0;
    if (!replacement->can_rename && is_new)
        return false;
    if (!replacement->can_rename)
        replacement->draft = create_in_tmpdir(&replacement->draft_path);
    mark_unfinished(replacement->draft_path);
    return true;
}

// A disk that fills must not stop a copy halfway, with the old content gone.
static bool reserve_room(const Replacement *replacement) {
#ifdef FALLOC_FL_KEEP_SIZE
    off_t size = lseek(replacement->draft, 0, SEEK_END);
    if (size > 0 && fallocate(replacement->existing, FALLOC_FL_KEEP_SIZE, 0, size) != 0)
        return errno != ENOSPC && errno != EDQUOT && errno != EFBIG;
#endif
    return true;
}

// Once the draft is written: makes sure, as far as can be, that finishing will not fail.
static bool replacement_prepare(Replacement *replacement) {
    if (replacement->existing >= 0)
        replacement->can_rename = replacement->can_rename && take_identity(replacement);
    return replacement->can_rename || reserve_room(replacement);
}

static bool copy_draft(const Replacement *replacement) {
    char bytes[CHUNK];
    for (off_t done = 0;;) {
        ssize_t got = pread(replacement->draft, bytes, sizeof bytes, done);
        if (got <= 0)
            return got == 0 && ftruncate(replacement->existing, done) == 0;
        ssize_t put = pwrite(replacement->existing, bytes, (size_t)got, done);
        if (put < 0)
            return false;
        done += put;
    }
}

static bool replacement_finish(Replacement *replacement) {
    if (!replacement->can_rename || rename(replacement->draft_path, replacement->path) != 0) {
        // A file that is mounted by itself, as in a container, cannot be renamed over either.
        if (replacement->existing < 0 || !reserve_room(replacement) || !copy_draft(replacement))
            return false;
        unlink(replacement->draft_path);
    }
    mark_finished(replacement->draft_path);
    free(replacement->draft_path);
    close(replacement->draft);
    return replacement->existing < 0 || close(replacement->existing) == 0;
}

bool replacement_changes_file(const Replacement *replacement) {
    if (replacement->existing < 0)
        return false;
    char old[CHUNK], new[CHUNK];
    int file = open(replacement->path, O_RDONLY | O_CLOEXEC);
    bool differs = file < 0;
    for (off_t at = 0, got = CHUNK; !differs && got > 0; at += got) {
        got = pread(file, old, sizeof old, at);
        differs = got < 0 || pread(replacement->draft, new, sizeof new, at) != got ||
                  memcmp(old, new, (size_t)got) != 0;
    }
    if (file >= 0)
        close(file);
    return differs;
}

// ---- The destination ----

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
    Destination destination = {.target = find_output_target(path)};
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
