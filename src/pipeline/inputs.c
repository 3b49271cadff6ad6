#include "pipeline/inputs.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/error.h"
#include "base/path.h"
#include "format/run_folder.h"
#include "pipeline/folder/ownership.h"
#include "pipeline/run/files.h"

enum { FIRST_SPARE_DESCRIPTOR = 10 };

void expand_run_folders(Request *request) {
    for (size_t i = 0; i < request->inputs.count; i++) {
        const char *path = request->inputs.items[i];
        if (has_our_script(path) && holds_only_run_files(path))
            request->inputs.items[i] = path_in(path, RUN_COUNTS);
    }
    const char *counts = request->inputs.items[0];
    if (request->inputs.count > 1 || strcmp(base_name(counts), RUN_COUNTS) != 0)
        return;
    for (size_t i = 0; i < request->routing.passed.count; i += 2)
        if (choice_position("--meta|--labels", request->routing.passed.items[i]) >= 0)
            return;
    const char *prefix = lasting_text("%.*s", (int)(base_name(counts) - counts), counts);
    if (file_origin(lasting_text("%s.", prefix), run_file_named(RUN_METADATA)) == FILE_FROM_FIT) {
        text_list_add(&request->routing.passed, "--meta");
        text_list_add(&request->routing.passed, lasting_text("%s" RUN_METADATA, prefix));
    }
}

static bool is_pipe(const char *path) {
    struct stat status;
    return strcmp(path, "-") == 0 || strcmp(path, "/dev/stdin") == 0 ||
           (stat(path, &status) == 0 && S_ISFIFO(status.st_mode));
}

static bool can_be_written(const Request *request, const char *path) {
    path = absolute_path(path);
    const char *folder = lasting_text("%.*s", (int)(base_name(path) - path), path);
    if (request->folder && strstr(lasting_text("%s/", absolute_path(request->folder)), folder))
        return true; // the run folder, or one above it, may be yet to be made
    return access(path, W_OK) == 0 || access(folder, W_OK) == 0;
}

void require_inputs(const Request *request) {
    for (size_t i = 0; i < request->inputs.count; i++) {
        const char *path = request->inputs.items[i];
        if (strcmp(path, "-") != 0 && !is_readable(path))
            fail("cannot open %s: %s", path, strerror(errno));
        if (is_pipe(path) && request->ranks)
            fail_usage("ranks cannot share a pipe; name the shards");
        if (strcmp(path, "-") == 0 && isatty(STDIN_FILENO))
            fail_usage("name an input, or pipe one in");
    }
    for (size_t i = 0; i < request->routing.count; i++) {
        const Route *route = &request->routing.routes[i];
        if (!route->names_file || is_reader(route->tool)) // a reader is the first to run anyway
            continue;
        if (route->is_output && !can_be_written(request, route->value))
            fail("cannot write to %s: %s", route->value, strerror(errno));
        if (!route->is_output && !is_pipe(route->value) && !is_readable(route->value))
            fail("cannot read the %s in %s: %s", route->given + strspn(route->given, "-"),
                 route->value, strerror(errno));
    }
}

static const char *save_pipe(const char *path, const char *work) {
    static size_t saved;
    const char *copy = lasting_text("%s/input.%zu", work, saved++);
    int descriptor = open_or_fail(copy, O_WRONLY | O_CREAT | O_EXCL);
    copy_file(path, descriptor, copy);
    if (close(descriptor) != 0)
        fail("cannot write to %s: %s", copy, strerror(errno));
    return copy;
}

// Streams record the commands that made them, so a copy must not go by its path, which differs
// from run to run. It goes by a descriptor that the stages inherit.
static const char *inherited_path(const char *copy) {
    int descriptor = open_or_fail(copy, O_RDONLY),
        inherited = fcntl(descriptor, F_DUPFD, FIRST_SPARE_DESCRIPTOR);
    if (inherited < 0)
        fail("cannot open %s: %s", copy, strerror(errno));
    close(descriptor);
    return lasting_text("/dev/fd/%d", inherited);
}

static void save_option_pipes(Routing *routing, const char *work) {
    for (size_t i = 0; i < routing->count; i++) {
        const char *path = routing->routes[i].value;
        if (!routing->routes[i].names_file || routing->routes[i].is_output || !is_pipe(path))
            continue;
        const char *copy = inherited_path(save_pipe(path, work));
        for (size_t j = i; j < routing->count; j++) // one option may go to several stages
            if (routing->routes[j].value == path)
                routing->routes[j].value = copy;
    }
}

Inputs open_inputs(Request *request, const char *work) {
    Inputs inputs = {.kinds = allocate(request->inputs.count, sizeof *inputs.kinds)};
    for (size_t i = 0; i < request->inputs.count; i++) {
        const char *path = request->inputs.items[i];
        if (path[0] == '-' && path[1])
            path = lasting_text("./%s", path);
        if (is_pipe(path) && request->inputs.count == 1 && !vocabulary_limit(request)) {
            inputs.stdin_file = work ? save_pipe(path, work) : path;
            path = "-";
        } else if (is_pipe(path) && work)
            path = inherited_path(save_pipe(path, work));
        text_list_add(&inputs.paths, path);
    }
    if (work)
        save_option_pipes(&request->routing, work);
    return inputs;
}

void inputs_free(Inputs *inputs) {
    free(inputs->paths.items);
    free(inputs->kinds);
}
