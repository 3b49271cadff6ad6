#include "pipeline/workspace.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/error.h"
#include "base/path.h"
#include "pipeline/files.h"
#include "pipeline/guard.h"
#include "pipeline/ownership.h"
#include "pipeline/pool.h"

#define WORK_PREFIX ".tts-fit."
#define WORK_PATTERN WORK_PREFIX "XXXXXX"

static int open_lock(const char *work) {
    return open(pooled("%s/.lock", work), O_RDWR | O_CREAT | O_NOFOLLOW | O_CLOEXEC, 0600);
}

static void clear_if_dead(const char *work) {
    struct stat status;
    if (lstat(work, &status) != 0 || !S_ISDIR(status.st_mode) || status.st_uid != geteuid() ||
        !(has_our_script(work) || holds_only_run_files(work)))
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

static void clear_dead_runs(const char *parent) {
    DIR *listing = opendir(parent);
    if (!listing)
        return;
    for (struct dirent *entry; (entry = readdir(listing));)
        if (strncmp(entry->d_name, WORK_PREFIX, strlen(WORK_PREFIX)) == 0 &&
            strlen(entry->d_name) == strlen(WORK_PATTERN))
            clear_if_dead(pooled("%s/%s", parent, entry->d_name));
    closedir(listing);
}

// Returns whether the folder itself had to be made.
static bool make_folders(const char *folder) {
    char *path = pooled("%s", folder);
    bool is_new = !is_folder(folder);
    for (char *slash = path; is_new && (slash = strchr(slash + 1, '/')); *slash = '/') {
        *slash = '\0';
        mkdir(path, 0777);
    }
    if (is_new && mkdir(folder, 0777) != 0 && !is_folder(folder))
        fail("cannot make the run folder %s: %s", folder, strerror(errno));
    return is_new;
}

// Another run may clear the folder away before it is locked, and then we make another.
static const char *make_locked(const char *parent) {
    for (;;) {
        char *work = pooled("%s/" WORK_PATTERN, whole_path(parent));
        if (!mkdtemp(work))
            fail("cannot write in %s: %s", parent, strerror(errno));
        int lock = open_lock(work);
        if (lock < 0 && errno == ENOENT)
            continue;
        struct stat status;
        if (lock < 0 || flock(lock, LOCK_EX) != 0 || fstat(lock, &status) != 0 || status.st_nlink)
            return work; // where there are no locks, no run can take one to clear this away
        close(lock);
    }
}

const char *open_workspace(const char *folder) {
    const char *scratch = getenv("TMPDIR");
    const char *parent = folder ? folder : scratch && *scratch ? scratch : "/tmp";
    clear_dead_runs(parent);
    hold_signals();
    bool is_new = folder && make_folders(folder);
    const char *work = make_locked(parent);
    guard_start(work, is_new ? folder : NULL);
    release_signals();
    return work;
}
