#include "pipeline/folder/work_folder.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/error.h"
#include "base/path.h"
#include "format/run_folder.h"
#include "pipeline/folder/ownership.h"
#include "pipeline/plan/arguments.h"
#include "pipeline/run/files.h"
#include "pipeline/run/processes.h"
#include "table/metadata.h"

#define WORK_PREFIX ".tts-fit."
#define WORK_PATTERN WORK_PREFIX "XXXXXX"

static int open_lock(const char *work) {
    return open(path_in(work, LOCK_FILE), O_RDWR | O_CREAT | O_NOFOLLOW | O_CLOEXEC, 0600);
}

static void remove_if_abandoned(const char *work) {
    struct stat status;
    if (lstat(work, &status) != 0 || !S_ISDIR(status.st_mode) || status.st_uid != geteuid() ||
        !(file_exists(path_in(work, LOCK_FILE)) || has_our_script(work) ||
          holds_only_run_files(work)))
        return;
    int lock = open_lock(work);
    if (lock < 0)
        return;
    if (flock(lock, LOCK_EX | LOCK_NB) == 0) {
        detail("clearing away %s, which a killed run left", work);
        remove_tree(work);
    }
    close(lock);
}

static void remove_abandoned_folders(const char *parent) {
    DIR *listing = opendir(parent);
    if (!listing)
        return;
    for (struct dirent *entry; (entry = readdir(listing));)
        if (strncmp(entry->d_name, WORK_PREFIX, strlen(WORK_PREFIX)) == 0 &&
            strlen(entry->d_name) == strlen(WORK_PATTERN))
            remove_if_abandoned(path_in(parent, entry->d_name));
    closedir(listing);
}

// Returns whether the folder itself had to be made.
static bool make_folders(const char *folder) {
    char *path = lasting_text("%s", folder);
    bool is_new = !is_folder(folder);
    for (char *slash = path; is_new && (slash = strchr(slash + 1, '/')); *slash = '/') {
        *slash = '\0';
        mkdir(path, 0777);
    }
    if (is_new && mkdir(folder, 0777) != 0 && !is_folder(folder))
        fail("cannot make the run folder %s: %s", folder, strerror(errno));
    return is_new;
}

// Another run may remove the folder before it is locked, and then we make another.
static const char *make_locked_folder(const char *parent) {
    for (;;) {
        char *work = lasting_text("%s/" WORK_PATTERN, absolute_path(parent));
        if (!mkdtemp(work))
            fail("cannot write in %s: %s", parent, strerror(errno));
        int lock = open_lock(work);
        if (lock < 0 && errno == ENOENT)
            continue;
        struct stat status;
        if (lock < 0 || flock(lock, LOCK_EX) != 0 || fstat(lock, &status) != 0 || status.st_nlink)
            return work; // where there are no locks, no other run can take one to remove it
        close(lock);
    }
}

const char *work_folder_open(const Request *request) {
    const char *folder = request->folder, *scratch = getenv("TMPDIR");
    const char *parent = folder ? folder : scratch && *scratch ? scratch : "/tmp";
    remove_abandoned_folders(parent);
    hold_signals();
    bool is_new = folder && make_folders(folder);
    const char *work = make_locked_folder(parent);
    cleanup_start(work, is_new ? folder : NULL);
    release_signals();
    Buffer script = script_start(request->stages);
    append_text(path_in(work, RUN_SCRIPT), buffer_text(&script));
    buffer_free(&script);
    append_text(path_in(work, RUN_WARNINGS), "");
    return work;
}

const char *spare_folder_open(const char *folder) {
    return make_locked_folder(folder);
}

bool can_link(const char *work) {
    const char *trial = path_in(work, "link");
    return link(path_in(work, RUN_COUNTS), trial) == 0 && unlink(trial) == 0;
}

void prepare_sweep_folder(const char *work, const Plan *plan, const Request *request,
                          const char *name) {
    const char *folder = path_in(work, name);
    mkdir(folder, 0777);
    Buffer text = script_start(request->stages);
    script_add_one_fit(&text, plan, name);
    append_text(path_in(folder, RUN_SCRIPT), buffer_text(&text));
    read_start(path_in(work, RUN_WARNINGS), SIZE_MAX, &text);
    append_text(path_in(folder, RUN_WARNINGS), buffer_text(&text));
    buffer_free(&text);
}

void finish_metadata(const char *folder, const char *name) {
    const char *path = path_in(folder, name);
    if (!file_exists(path))
        return;
    if (!metadata_has_columns(path))
        unlink(path);
    else if (rename(path, path_in(folder, RUN_METADATA)) != 0)
        fail("cannot write in %s: %s", folder, strerror(errno));
}
