#include "pipeline/run_folder.h"

#include <dirent.h>
#include <errno.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/error.h"
#include "base/path.h"
#include "pipeline/files.h"
#include "pipeline/glance.h"
#include "pipeline/guard.h"
#include "pipeline/ownership.h"
#include "pipeline/pool.h"

static const char *path_in(const char *folder, const RunFile *file) {
    return pooled("%s/%s", folder, file->name);
}

static bool is_read(const Request *request, const char *path) {
    for (size_t i = 0; i < request->inputs.count; i++)
        if (leads_to_same_file(request->inputs.items[i], path))
            return true;
    for (size_t i = 0; i < request->routing.count; i++) {
        const Route *route = &request->routing.routes[i];
        if (route->names_file && !route->is_output && leads_to_same_file(route->value, path))
            return true;
    }
    return false;
}

// In a refit from the folder's own counts or metadata, the input already is what the file has to
// hold.
static bool stays_as_it_is(const Request *request, const char *folder, const RunFile *file) {
    const char *path = path_in(folder, file), *meta = value_of(request, "--meta");
    if (file->occasion == OPTIONAL)
        return meta && leads_to_same_file(meta, path);
    return strcmp(file->name, "counts.gz") == 0 && request->inputs.count == 1 &&
           !wants_filter(request) && leads_to_same_file(request->inputs.items[0], path) &&
           glance_at(path) == LOOKS_COUNTS;
}

// Metadata that only came with the input is not worth stopping a run for.
static bool is_needed(const Request *request, const char *folder, const RunFile *file) {
    bool holds_fit = !request->sweep.count || folder != request->folder;
    return file->occasion == OF_FIT      ? holds_fit
           : file->occasion == OF_REPORT ? holds_fit && !request->no_report
           : file->occasion == OF_SWEEP  ? !holds_fit
           : file->occasion == OPTIONAL  ? value_of(request, "--meta") != NULL
                                         : true;
}

// Why a file cannot take its place in `folder`, or NULL if it can.
static const char *obstacle_to(const Request *request, const char *folder, const RunFile *file) {
    const char *path = path_in(folder, file);
    if (stays_as_it_is(request, folder, file))
        return NULL;
    if (is_folder(path))
        return pooled("%s is a folder, where a file has to go", path);
    if (is_read(request, path))
        return pooled("%s is an input, and the fit would replace it", path);
    if (maker_of(folder, file) == FILE_FOREIGN)
        return pooled("%s is not a file that tts-fit left, and the fit would replace it", path);
    return NULL;
}

// The folders of a sweep come first, and last the run folder itself.
static const char *folder_at(const Request *request, const char *top, size_t position) {
    return position < request->sweep.count ? pooled("%s/%s", top, sweep_folder(request, position))
                                           : top;
}

static const char *obstacle(const Request *request) {
    const char *reason = NULL;
    for (size_t i = 0; i <= request->sweep.count && !reason; i++) {
        const char *folder = folder_at(request, request->folder, i);
        if (lstat(folder, &(struct stat){0}) == 0 && !is_folder(folder))
            return pooled("%s is a file, where a folder has to go", folder);
        for (const RunFile *file = RUN_FILES; file->name && !reason; file++)
            if (is_needed(request, folder, file))
                reason = obstacle_to(request, folder, file);
    }
    return reason;
}

void check_run_folder(const Request *request) {
    for (size_t i = 0; i < request->routing.count; i++) {
        const Route *route = &request->routing.routes[i];
        if (route->is_output && route->names_file && is_read(request, route->value) &&
            strncmp(route->value, "/dev/", strlen("/dev/")) != 0)
            fail("%s is an input, and %s would replace it", route->value, route->given);
    }
    if (!request->folder)
        return;
    if (access(request->folder, F_OK) == 0 && !is_folder(request->folder))
        fail("cannot make the run folder %s: a file has that name", request->folder);
    const char *reason = obstacle(request);
    if (reason)
        fail("%s; move it away, or give -o another folder", reason);
}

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
        if ((work && access(path_in(work, file), F_OK) == 0) ||
            stays_as_it_is(request, folder, file))
            continue;
        Maker maker = maker_of(folder, file);
        if (maker == FILE_BY_FIT && !is_read(request, path))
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
    const RunFile *file = run_file_named("meta.tsv");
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
