#include "pipeline/process.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/buffer.h"
#include "base/error.h"
#include "base/path.h"
#include "pipeline/guard.h"
#include "pipeline/pool.h"

// A shell's statuses for a program that cannot be run or found, or that a signal ended.
enum { CANNOT_RUN = 126, NOT_FOUND = 127, SIGNALLED = 128 };

static _Noreturn void become(const TextList *words, const Wiring *wiring, pid_t group) {
    setpgid(0, group);
    guard_watch(getpgrp());
    prctl(PR_SET_PDEATHSIG, SIGTERM); // in case the guard is killed along with tts-fit
    restore_signals();
    dup2(wiring->input, STDIN_FILENO);
    dup2(wiring->output, STDOUT_FILENO);
    dup2(wiring->errors, STDERR_FILENO);
    if (wiring->warnings)
        setenv("TTS_WARNINGS", wiring->warnings, 1);
    else
        unsetenv("TTS_WARNINGS");
    char **arguments = allocate(words->count + 1, sizeof *arguments);
    memcpy(arguments, words->items, words->count * sizeof *arguments);
    const char *program = find_program(words->items[0]); // while relative paths still hold
    if (!wiring->folder || chdir(wiring->folder) == 0)
        execvp(program ? program : words->items[0], arguments);
    int error = errno;
    log_line("error: ", pooled("cannot run %s: %s", words->items[0], strerror(error)));
    _exit(error == ENOENT ? NOT_FOUND : CANNOT_RUN);
}

void job_start(Job *job, const TextList *words, const Wiring *wiring) {
    pid_t group = job->count ? job->processes[0].id : 0;
    hold_signals();
    pid_t child = fork();
    if (child < 0)
        fail("cannot start %s: %s", words->items[0], strerror(errno));
    if (!child)
        become(words, wiring, group);
    setpgid(child, group); // here as well, since the next child may join before this one has run
    release_signals();
    job->processes = reallocate(job->processes, job->count + 1, sizeof *job->processes);
    job->processes[job->count++] = (struct Process){child, words->items[0], wiring->status};
}

int job_finish(Job *job) {
    int result = 0;
    for (size_t i = 0; i < job->count; i++) {
        int status = 0;
        while (waitpid(job->processes[i].id, &status, 0) < 0 && errno == EINTR)
            continue;
        if (WIFSIGNALED(status) && WTERMSIG(status) != SIGPIPE)
            log_line("error: ", pooled("%s was ended by a signal: %s", job->processes[i].name,
                                       strsignal(WTERMSIG(status))));
        if (!status)
            continue;
        result = WIFSIGNALED(status) ? SIGNALLED + WTERMSIG(status) : WEXITSTATUS(status);
        if (job->processes[i].status)
            *job->processes[i].status = result;
    }
    guard_watch(0);
    free(job->processes);
    *job = (Job){0};
    return result;
}

int open_or_fail(const char *path, int flags) {
    int descriptor = open(path, flags | O_CLOEXEC, 0666);
    if (descriptor < 0)
        fail("cannot open %s: %s", path, strerror(errno));
    return descriptor;
}

static const char *search_path(void) {
    const char *path = getenv("PATH");
    return path ? path : "/usr/local/bin:/usr/bin:/bin";
}

void look_first_in(const char *folder) {
    setenv("PATH", pooled("%s:%s", whole_path(folder), search_path()), 1);
}

static bool is_program(const char *path) {
    return access(path, X_OK) == 0 && !is_folder(path);
}

const char *find_program(const char *name) {
    if (strchr(name, '/'))
        return is_program(name) ? whole_path(name) : NULL;
    for (char *rest = pooled("%s", search_path()), *folder; (folder = strsep(&rest, ":"));) {
        const char *path = pooled("%s/%s", *folder ? folder : ".", name);
        if (is_program(path))
            return whole_path(path);
    }
    return NULL;
}
