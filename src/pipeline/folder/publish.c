#include "pipeline/folder/publish.h"

#include <dirent.h>
#include <errno.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/error.h"
#include "base/path.h"
#include "format/run_folder.h"
#include "pipeline/folder/ownership.h"
#include "pipeline/plan/arguments.h"
#include "pipeline/run/files.h"
#include "pipeline/run/processes.h"

// Whether both paths lead to one file, by any links.
static bool leads_to_same_file(const char *first, const char *second) {
    struct stat a, b;
    return stat(strcmp(first, "-") == 0 ? "/dev/stdin" : first, &a) == 0 && stat(second, &b) == 0 &&
           a.st_dev == b.st_dev && a.st_ino == b.st_ino;
}

// The same, by symbolic links alone.
static bool leads_to_same_name(const char *first, const char *second) {
    char *a = realpath(strcmp(first, "-") == 0 ? "/dev/stdin" : first, NULL),
         *b = realpath(second, NULL);
    bool is_same = a && b && strcmp(a, b) == 0;
    free(a);
    free(b);
    return is_same;
}

static bool reads(const Request *request, const char *path,
                  bool (*same)(const char *, const char *)) {
    for (size_t i = 0; i < request->inputs.count; i++)
        if (same(request->inputs.items[i], path))
            return true;
    for (size_t i = 0; i < request->routing.count; i++) {
        const Route *route = &request->routing.routes[i];
        if (route->names_file && !route->is_output && same(route->value, path))
            return true;
    }
    return false;
}

// Whether the path leads to an input, or to a file that an option names for reading.
static bool is_read(const Request *request, const char *path) {
    return reads(request, path, leads_to_same_file);
}

// The same, but another hard link to the file does not count.
static bool is_read_by_name(const Request *request, const char *path) {
    return reads(request, path, leads_to_same_name);
}

// In a refit from the folder's own counts or metadata, the input already is what the file has to
// hold.
static bool stays_as_it_is(const Request *request, const char *folder, const RunFile *file) {
    const char *path = path_in(folder, file->name), *meta = option_value(request, "--meta");
    if (file->purpose == FOR_METADATA)
        return meta && leads_to_same_file(meta, path);
    return strcmp(file->name, RUN_COUNTS) == 0 && request->inputs.count == 1 &&
           !wants_filter(request) && leads_to_same_file(request->inputs.items[0], path) &&
           sniff_input(path) == LOOKS_COUNTS;
}

// `holds_fit` is false only for the top folder of a sweep. Metadata that only came with the input
// is not worth stopping a run for.
static bool is_needed(const Request *request, bool holds_fit, const RunFile *file) {
    return file->purpose == FOR_FIT        ? holds_fit
           : file->purpose == FOR_REPORT   ? holds_fit && !request->no_report
           : file->purpose == FOR_SWEEP    ? !holds_fit
           : file->purpose == FOR_METADATA ? option_value(request, "--meta") != NULL
                                           : true;
}

// Why a file cannot take its place in `folder`, or NULL if it can.
static const char *file_conflict(const Request *request, const char *folder, const RunFile *file) {
    const char *path = path_in(folder, file->name);
    if (stays_as_it_is(request, folder, file))
        return NULL;
    if (is_folder(path))
        return lasting_text("%s is a folder, where a file has to go", path);
    if (is_read(request, path))
        return lasting_text("%s is an input, and the fit would replace it", path);
    if (file_origin(folder, file) == FILE_FOREIGN)
        return lasting_text("%s is not a file that tts-fit left, and the fit would replace it",
                            path);
    return NULL;
}

// The same for all the files that the run needs to place.
static const char *find_conflict(const Request *request) {
    const char *reason = NULL;
    for (size_t i = 0; i <= request->sweep.count && !reason; i++) {
        const char *folder = fit_folder(request, request->folder, i);
        if (lstat(folder, &(struct stat){0}) == 0 && !is_folder(folder))
            return lasting_text("%s is a file, where a folder has to go", folder);
        bool holds_fit = !request->sweep.count || i < request->sweep.count;
        for (const RunFile *file = RUN_FILES; file < RUN_FILES + RUN_FILE_COUNT && !reason; file++)
            if (is_needed(request, holds_fit, file))
                reason = file_conflict(request, folder, file);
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
    if (file_exists(request->folder) && !is_folder(request->folder))
        fail("cannot make the run folder %s: a file has that name", request->folder);
    const char *reason = find_conflict(request);
    if (reason)
        fail("%s; move it away, or give -o another folder", reason);
}

// A file may have come in the way while the fit ran. The work folder then loses the dot from its
// name, so that the fit is not lost.
static void require_no_conflict(const Request *request, const char *work) {
    const char *reason = find_conflict(request),
               *visible = path_in(request->folder, base_name(work) + 1);
    if (reason && rename(work, visible) == 0)
        fail("%s; the fit is in %s instead", reason, visible);
    if (reason)
        fail("%s", reason);
}

// Removes an earlier fit's files that `work` has no new version of, since they would pass for a
// part of the new fit. The script goes last, if at all, since it tells whose the others are.
static void remove_stale(const Request *request, const char *folder, const char *work) {
    for (size_t i = RUN_FILE_COUNT; i-- > 0;) {
        const RunFile *file = &RUN_FILES[i];
        const char *path = path_in(folder, file->name);
        if (work &&
            (file_exists(path_in(work, file->name)) || stays_as_it_is(request, folder, file)))
            continue;
        FileOrigin origin = file_origin(folder, file);
        if (origin == FILE_FROM_FIT && !is_read_by_name(request, path))
            unlink(path);
        else if (origin == FILE_FROM_FIT || origin == FILE_FROM_STAGE)
            warning("%s is left as it is, and does not show this fit", path);
    }
}

// The same for an earlier sweep's fits at other K.
static void remove_stale_folders(const Request *request, const char *work) {
    DIR *listing = opendir(request->folder);
    for (struct dirent *entry; listing && (entry = readdir(listing));) {
        const char *folder = path_in(request->folder, entry->d_name);
        if (!is_sweep_folder_name(entry->d_name) || is_folder(path_in(work, entry->d_name)) ||
            !belongs_to_sweep(request->folder, folder))
            continue;
        remove_stale(request, folder, NULL);
        rmdir(folder);
    }
    if (listing)
        closedir(listing);
}

// Drops the new meta.tsv if the folder's own has to stay. If that one came from a fit, the new
// script records its checksum, so that it is still known as ours.
static void keep_existing_metadata(const Request *request, const char *folder, const char *work) {
    const RunFile *file = run_file_named(RUN_METADATA);
    const char *made = path_in(work, file->name), *kept = path_in(folder, file->name);
    if (!file_exists(made))
        return;
    bool stays = stays_as_it_is(request, folder, file);
    if (!stays && !file_conflict(request, folder, file))
        return;
    unlink(made);
    if (!stays)
        warning("%s is left as it is, so what the input says of its documents is not kept", kept);
    else if (file_origin(folder, file) == FILE_FROM_FIT)
        record_checksum(work, kept, file);
}

static void move_files(const Request *request, const char *folder, const char *work) {
    remove_stale(request, folder, work);
    mkdir(folder, 0777);
    for (const RunFile *file = RUN_FILES; file < RUN_FILES + RUN_FILE_COUNT; file++) {
        const char *made = path_in(work, file->name), *target = path_in(folder, file->name);
        if (file_exists(made) && !stays_as_it_is(request, folder, file) &&
            rename(made, target) != 0)
            fail("cannot write to %s: %s", target, strerror(errno));
    }
}

void publish_run(const Request *request, const char *work) {
    for (size_t i = 0; i <= request->sweep.count; i++) {
        keep_existing_metadata(request, fit_folder(request, request->folder, i),
                               fit_folder(request, work, i));
        record_unmarked_checksums(fit_folder(request, work, i));
    }
    hold_signals();
    require_no_conflict(request, work);
    remove_stale_folders(request, work);
    for (size_t i = 0; i <= request->sweep.count; i++)
        move_files(request, fit_folder(request, request->folder, i), fit_folder(request, work, i));
    cleanup_finish();
    release_signals();
}
