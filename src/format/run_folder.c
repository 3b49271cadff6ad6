#include "format/run_folder.h"

#include <errno.h>
#include <string.h>

#include "base/error.h"
#include "base/memory.h"
#include "base/path.h"
#include "format/one_fit.h"
#include "io/input.h"

char *file_or_in_run(const char *path, const char *name) {
    if (strcmp(name, RUN_WEIGHTS) == 0)
        require_one_fit(path);
    char *found = is_folder(path) ? file_in(path, name) : copy_text(path);
    if (!found && file_in(path, RUN_SWEEP))
        fail("%s holds fits at several K; name one of its folders, which its " RUN_SWEEP " lists",
             path);
    if (!found)
        fail("%s has no %s; is it a folder that tts-fit wrote?", path, name);
    return found;
}

Input *open_file_or_in_run(const char *path, const char *name) {
    char *found = file_or_in_run(path, name);
    Input *input = input_open(found);
    free(found);
    return input;
}

static bool has_file(const char *folder, const char *name) {
    char *path = file_in(folder, name);
    bool found = path != NULL;
    free(path);
    return found;
}

bool holds_run(const char *folder) {
    return has_file(folder, RUN_TOPICS) ||
           (has_file(folder, RUN_SWEEP) && has_file(folder, RUN_SCRIPT));
}
