#include "base/path.h"

#include <errno.h>
#include <fnmatch.h>
#include <limits.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/buffer.h"
#include "base/error.h"
#include "base/number.h"

const char *base_name(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

char *folder_of(const char *path) {
    Buffer folder = {0};
    buffer_add(&folder, path, (size_t)(base_name(path) - path));
    if (!folder.size)
        buffer_add_text(&folder, "./");
    return buffer_text(&folder);
}

static bool ends_with(const char *name, size_t length, const char *suffix) {
    size_t tail = strlen(suffix);
    return length >= tail && strncasecmp(name + length - tail, suffix, tail) == 0;
}

bool has_suffix(const char *name, const char *suffix) {
    return ends_with(name, strlen(name), suffix);
}

bool has_extension(const char *name, const char *extension) {
    static const char *const compressions[] = {"", ".gz", ".zst", ".xz", ".bz2"};
    for (size_t i = 0; i < COUNT_OF(compressions); i++)
        if (has_suffix(name, compressions[i]) &&
            ends_with(name, strlen(name) - strlen(compressions[i]), extension))
            return true;
    return false;
}

char *path_beside(const char *path, const char *extension) {
    Buffer beside = {0};
    size_t stem = strlen(path) - (has_suffix(path, ".gz") ? strlen(".gz") : 0);
    buffer_format(&beside, "%.*s%s%s", (int)stem, path, extension, path + stem);
    return buffer_text(&beside);
}

char *file_in(const char *folder, const char *name) {
    Buffer path = {0};
    buffer_format(&path, "%s/%s", folder, name);
    if (access(buffer_text(&path), F_OK) != 0)
        buffer_free(&path);
    return path.bytes;
}

static bool find_file(const char *path, struct stat *file) {
    return (strcmp(path, "-") == 0 ? fstat(STDIN_FILENO, file) : stat(path, file)) == 0;
}

bool leads_to_same_file(const char *first, const char *second) {
    struct stat a, b;
    return find_file(first, &a) && find_file(second, &b) && a.st_dev == b.st_dev &&
           a.st_ino == b.st_ino;
}

bool is_folder(const char *path) {
    struct stat status;
    return strcmp(path, "-") != 0 && stat(path, &status) == 0 && S_ISDIR(status.st_mode);
}

bool is_readable(const char *path) {
    return access(path, R_OK) == 0;
}

enum { MOST_LINKS = 40 }; // as Linux has it

static bool resolves_to(const char *path, const char *resolved) {
    char found[PATH_MAX];
    return realpath(path, found) && strcmp(found, resolved) == 0;
}

// An entry of /proc/PID/fd looks like a link to a file, but stands for a descriptor that is open.
static bool take_descriptor(Target *target) {
    const char *name = base_name(target->path);
    uint64_t number;
    if (!parse_count(name, strlen(name), &number) || number > INT_MAX)
        return false;
    char *folder = folder_of(target->path), resolved[PATH_MAX];
    if (!realpath(folder, resolved))
        *resolved = '\0';
    bool is_ours = strcmp(folder, "/dev/fd/") == 0 || resolves_to("/proc/self/fd", resolved) ||
                   resolves_to("/proc/thread-self/fd", resolved);
    free(folder);
    if (is_ours)
        target->descriptor = (int)number;
    target->is_stream = is_ours || fnmatch("/proc/[0-9]*/fd", resolved, 0) == 0;
    return target->is_stream;
}

static bool follow_link(Target *target) {
    char text[PATH_MAX];
    ssize_t length = readlink(target->path, text, sizeof text);
    if (length <= 0)
        return false;
    Buffer next = {0};
    if (*text != '/')
        buffer_add(&next, target->path, (size_t)(base_name(target->path) - target->path));
    buffer_add(&next, text, (size_t)length);
    free(target->path);
    target->path = buffer_text(&next);
    return true;
}

Target find_output_target(const char *name) {
    if (!name || strcmp(name, "-") == 0 || strcmp(name, "/dev/stdout") == 0)
        return (Target){STDOUT_FILENO, NULL, true};
    Target target = {-1, copy_text(name), false};
    for (int links = 0; links <= MOST_LINKS && !take_descriptor(&target) && follow_link(&target);)
        links++;
    struct stat status;
    target.is_stream |= stat(name, &status) == 0 && !S_ISREG(status.st_mode);
    return target;
}

bool is_program(const char *path) {
    return access(path, X_OK) == 0 && !is_folder(path);
}

void require_readable(const char *path) {
    if (strcmp(path, "-") != 0 && !is_readable(path))
        fail("cannot open %s: %s", path, strerror(errno));
}
