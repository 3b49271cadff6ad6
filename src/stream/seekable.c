#include "stream/seekable.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

#include "base/cleanup.h"
#include "base/error.h"
#include "base/memory.h"
#include "base/spool.h"
#include "stream/file_input.h"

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
        spool_write(&(Spool){.descriptor = file.descriptor}, file.size, block, got);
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
