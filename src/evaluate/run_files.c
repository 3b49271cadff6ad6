#include "evaluate/run_files.h"

#include "base/error.h"
#include "base/memory.h"
#include "base/path.h"

char *run_file(const char *path, const char *name) {
    if (!is_folder(path))
        return copy_text(path);
    char *file = file_in(path, name);
    if (file)
        return file;
    char *sweep = file_in(path, "sweep.tsv");
    if (sweep)
        fail("%s holds fits at several K; name one of its folders, which %s lists", path, sweep);
    fail("%s has no %s; is it a folder that tts-fit wrote?", path, name);
}
