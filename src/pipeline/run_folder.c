#include "pipeline/run_folder.h"

#include <errno.h>
#include <stdio.h>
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

// In a refit from the folder's own counts, the input already is what counts.gz has to hold.
static bool stays_as_it_is(const Request *request, const RunFile *file) {
    const char *path = path_in(request->folder, file);
    return strcmp(file->name, "counts.gz") == 0 && request->inputs.count == 1 &&
           leads_to_same_file(request->inputs.items[0], path) && glance_at(path) == LOOKS_COUNTS;
}

// Why one of the fit's files cannot take its place, or NULL if all can.
static const char *obstacle(const Request *request) {
    for (const RunFile *file = RUN_FILES; file->name; file++) {
        const char *path = path_in(request->folder, file);
        if ((file->is_for_report && request->no_report) || stays_as_it_is(request, file))
            continue;
        if (is_folder(path))
            return pooled("%s is a folder, where a file has to go", path);
        if (is_read(request, path))
            return pooled("%s is an input, and the fit would replace it", path);
        if (maker_of(request->folder, file) == FILE_FOREIGN)
            return pooled("%s is not a file that tts-fit left, and the fit would replace it", path);
    }
    return NULL;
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

// A file that the new fit lacks would pass for a part of it.
static void remove_stale(const Request *request, const RunFile *file) {
    const char *path = path_in(request->folder, file);
    Maker maker = maker_of(request->folder, file);
    if (maker == FILE_BY_FIT && !is_read(request, path))
        unlink(path);
    else if (maker == FILE_BY_FIT || maker == FILE_BY_STAGE)
        warning("%s is left as it is, and does not show this fit", path);
}

void publish(const Request *request, const char *work) {
    vouch_for_unmarked(work);
    hold_signals();
    require_room(request, work);
    for (const RunFile *file = RUN_FILES; file->name; file++)
        if (access(path_in(work, file), F_OK) != 0)
            remove_stale(request, file);
    for (const RunFile *file = RUN_FILES; file->name; file++) {
        const char *made = path_in(work, file), *target = path_in(request->folder, file);
        if (access(made, F_OK) == 0 && !stays_as_it_is(request, file) && rename(made, target) != 0)
            fail("cannot write to %s: %s", target, strerror(errno));
    }
    guard_finish();
    release_signals();
}
