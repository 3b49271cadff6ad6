#include "base/spool.h"

#include <errno.h>
#include <fcntl.h>
#include <unistd.h>

#include "base/buffer.h"
#include "base/error.h"

static const char *spool_folder(void) {
    const char *folder = getenv("TMPDIR");
    return folder && *folder ? folder : "/tmp";
}

static _Noreturn void spool_failed(const char *verb, int error) {
    fail("cannot %s a scratch file in %s: %s; set TMPDIR to a folder with room", verb,
         spool_folder(), strerror(error));
}

int create_in_tmpdir(char **path) {
    Buffer name = {0};
    buffer_format(&name, "%s/tts-scratch.XXXXXX", spool_folder());
    *path = buffer_text(&name);
    int descriptor = mkostemp(*path, O_CLOEXEC);
    if (descriptor < 0)
        spool_failed("create", errno);
    return descriptor;
}

static int create_unlinked(void) {
    char *path;
    int descriptor = create_in_tmpdir(&path);
    unlink(path);
    free(path);
    return descriptor;
}

uint64_t spool_append(Spool *spool, const void *bytes, size_t size) {
    uint64_t offset = spool->size;
    if (!offset && size)
        spool->descriptor = create_unlinked();
    spool_write(spool, offset, bytes, size);
    spool->size += size;
    return offset;
}

void spool_read(const Spool *spool, uint64_t offset, void *bytes, size_t size) {
    for (size_t done = 0; done < size;) {
        ssize_t got =
            pread(spool->descriptor, (char *)bytes + done, size - done, (off_t)(offset + done));
        if (got <= 0)
            spool_failed("read", got ? errno : EIO);
        done += (size_t)got;
    }
}

void spool_write(const Spool *spool, uint64_t offset, const void *bytes, size_t size) {
    for (size_t done = 0; done < size;) {
        ssize_t put = pwrite(spool->descriptor, (const char *)bytes + done, size - done,
                             (off_t)(offset + done));
        if (put <= 0)
            spool_failed("write", put ? errno : ENOSPC);
        done += (size_t)put;
    }
}

void spool_free(Spool *spool) {
    if (spool->size)
        close(spool->descriptor);
    *spool = (Spool){0};
}
