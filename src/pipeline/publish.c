#include "pipeline/publish.h"

#include <dirent.h>
#include <errno.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/error.h"
#include "base/path.h"
#include "format/run_folder.h"
#include "pipeline/guard.h"
#include "pipeline/run_folder.h"

// A file may have come in the way while the fit ran. The work folder then gets a visible name.
static void require_room(const Request *request, const char *work) {
    const char *reason = obstacle(request),
               *refuge = pooled("%s/%s", request->folder, base_name(work) + 1);
    if (reason && rename(work, refuge) == 0)
        fail("%s; the fit is in %s instead", reason, refuge);
    if (reason)
        fail("%s", reason);
}

// A file that the new fit lacks would pass for a part of it. The script goes last, if at all,
// since it tells whose the others are.
static void remove_stale(const Request *request, const char *folder, const char *work) {
    size_t count = 0;
    while (RUN_FILES[count].name)
        count++;
    while (count-- > 0) {
        const RunFile *file = &RUN_FILES[count];
        const char *path = path_in(folder, file);
        if (work &&
            (access(path_in(work, file), F_OK) == 0 || stays_as_it_is(request, folder, file)))
            continue;
        Maker maker = maker_of(folder, file);
        if (maker == FILE_BY_FIT && !is_read_by_name(request, path))
            unlink(path);
        else if (maker == FILE_BY_FIT || maker == FILE_BY_STAGE)
            warning("%s is left as it is, and does not show this fit", path);
    }
}

// The same for an earlier sweep's fits at other K.
static void remove_stale_folders(const Request *request, const char *work) {
    DIR *listing = opendir(request->folder);
    for (struct dirent *entry; listing && (entry = readdir(listing));) {
        const char *folder = pooled("%s/%s", request->folder, entry->d_name);
        if (!is_sweep_folder_name(entry->d_name) ||
            is_folder(pooled("%s/%s", work, entry->d_name)) ||
            !is_of_sweep(request->folder, folder))
            continue;
        remove_stale(request, folder, NULL);
        rmdir(folder);
    }
    if (listing)
        closedir(listing);
}

// The new script vouches for the metadata that will be in the folder, if that is a fit's.
static void settle_metadata(const Request *request, const char *folder, const char *work) {
    const RunFile *file = run_file_named(RUN_METADATA);
    const char *made = path_in(work, file), *kept = path_in(folder, file);
    if (access(made, F_OK) != 0)
        return;
    bool stays = stays_as_it_is(request, folder, file);
    if (!stays && !obstacle_to(request, folder, file))
        return;
    unlink(made);
    if (!stays)
        warning("%s is left as it is, so what the input says of its documents is not kept", kept);
    else if (maker_of(folder, file) == FILE_BY_FIT)
        vouch_for(work, kept, file);
}

static void move_files(const Request *request, const char *folder, const char *work) {
    remove_stale(request, folder, work);
    mkdir(folder, 0777);
    for (const RunFile *file = RUN_FILES; file->name; file++) {
        const char *made = path_in(work, file), *target = path_in(folder, file);
        if (access(made, F_OK) == 0 && !stays_as_it_is(request, folder, file) &&
            rename(made, target) != 0)
            fail("cannot write to %s: %s", target, strerror(errno));
    }
}

void publish(const Request *request, const char *work) {
    for (size_t i = 0; i <= request->sweep.count; i++) {
        settle_metadata(request, folder_at(request, request->folder, i),
                        folder_at(request, work, i));
        vouch_for_unmarked(folder_at(request, work, i));
    }
    hold_signals();
    require_room(request, work);
    remove_stale_folders(request, work);
    for (size_t i = 0; i <= request->sweep.count; i++)
        move_files(request, folder_at(request, request->folder, i), folder_at(request, work, i));
    guard_finish();
    release_signals();
}
