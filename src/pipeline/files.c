#include "pipeline/files.h"

#include <errno.h>
#include <fcntl.h>
#include <ftw.h>
#include <poll.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

#include "base/error.h"

enum { CHUNK = 1 << 16, OPEN_FOLDERS = 8 };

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
    int source = is_standard ? STDIN_FILENO : open(path, O_RDONLY | O_CLOEXEC);
    if (source < 0)
        fail("cannot open %s: %s", path, strerror(errno));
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

bool leads_to_same_file(const char *first, const char *second) {
    struct stat a, b;
    return stat(strcmp(first, "-") == 0 ? "/dev/stdin" : first, &a) == 0 && stat(second, &b) == 0 &&
           a.st_dev == b.st_dev && a.st_ino == b.st_ino;
}

bool leads_to_same_name(const char *first, const char *second) {
    char *a = realpath(strcmp(first, "-") == 0 ? "/dev/stdin" : first, NULL),
         *b = realpath(second, NULL);
    bool is_same = a && b && strcmp(a, b) == 0;
    free(a);
    free(b);
    return is_same;
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *walk) {
    (void)status, (void)kind, (void)walk;
    remove(path);
    return 0;
}

void remove_tree(const char *folder) {
    nftw(folder, remove_entry, OPEN_FOLDERS, FTW_DEPTH | FTW_PHYS);
}

static int real_error_stream = -1;

void hush(void) {
    int nowhere = open("/dev/null", O_WRONLY | O_CLOEXEC);
    if (nowhere < 0)
        return;
    real_error_stream = fcntl(STDERR_FILENO, F_DUPFD_CLOEXEC, 0);
    dup2(nowhere, STDERR_FILENO);
    close(nowhere);
}

void unhush(void) {
    if (real_error_stream < 0)
        return;
    dup2(real_error_stream, STDERR_FILENO);
    close(real_error_stream);
    real_error_stream = -1;
}
