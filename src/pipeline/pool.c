#include "pipeline/pool.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "base/error.h"
#include "base/options.h"

char *pooled(const char *format, ...) {
    static TextList pool;
    char *text;
    va_list arguments;
    va_start(arguments, format);
    int length = vasprintf(&text, format, arguments);
    va_end(arguments);
    if (length < 0)
        fail("out of memory");
    text_list_add(&pool, text);
    return text;
}

const char *whole_path(const char *path) {
    if (*path == '/')
        return path;
    char *here = get_current_dir_name();
    if (!here)
        fail("cannot tell the current folder: %s", strerror(errno));
    path = pooled("%s/%s", here, path);
    free(here);
    return path;
}
