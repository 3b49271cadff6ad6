#include "base/path.h"

#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/buffer.h"

static bool ends_with(const char *name, size_t length, const char *suffix) {
    size_t tail = strlen(suffix);
    return length >= tail && strncasecmp(name + length - tail, suffix, tail) == 0;
}

bool has_suffix(const char *name, const char *suffix) {
    return ends_with(name, strlen(name), suffix);
}

static size_t length_unzipped(const char *name) {
    return strlen(name) - (has_suffix(name, ".gz") ? strlen(".gz") : 0);
}

bool has_extension(const char *name, const char *extension) {
    static const char *const packings[] = {"", ".gz", ".zst", ".xz", ".bz2"};
    for (size_t i = 0; i < COUNT_OF(packings); i++)
        if (has_suffix(name, packings[i]) &&
            ends_with(name, strlen(name) - strlen(packings[i]), extension))
            return true;
    return false;
}

bool is_folder(const char *path) {
    struct stat status;
    return strcmp(path, "-") != 0 && stat(path, &status) == 0 && S_ISDIR(status.st_mode);
}

bool is_readable(const char *path) {
    return access(path, R_OK) == 0;
}

const char *base_name(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

char *file_in(const char *folder, const char *name) {
    Buffer path = {0};
    buffer_format(&path, "%s/%s", folder, name);
    if (access(buffer_text(&path), F_OK) != 0)
        buffer_free(&path);
    return path.bytes;
}

char *path_beside(const char *path, const char *extension) {
    Buffer beside = {0};
    size_t stem = length_unzipped(path);
    buffer_format(&beside, "%.*s%s%s", (int)stem, path, extension, path + stem);
    return buffer_text(&beside);
}
