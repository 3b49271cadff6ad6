#include "pipeline/run_folder.h"

#include <sys/stat.h>
#include <unistd.h>

#include "base/error.h"
#include "base/path.h"
#include "format/run_folder.h"
#include "pipeline/files.h"
#include "pipeline/glance.h"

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

bool is_read(const Request *request, const char *path) {
    return reads(request, path, leads_to_same_file);
}

bool is_read_by_name(const Request *request, const char *path) {
    return reads(request, path, leads_to_same_name);
}

bool stays_as_it_is(const Request *request, const char *folder, const RunFile *file) {
    const char *path = path_in(folder, file), *meta = value_of(request, "--meta");
    if (file->occasion == OPTIONAL)
        return meta && leads_to_same_file(meta, path);
    return strcmp(file->name, RUN_COUNTS) == 0 && request->inputs.count == 1 &&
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

const char *obstacle_to(const Request *request, const char *folder, const RunFile *file) {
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

const char *obstacle(const Request *request) {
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
