#include "pipeline/run/processes.h"

#include <errno.h>
#include <signal.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/error.h"
#include "base/path.h"
#include "base/shell.h"
#include "pipeline/plan/arguments.h"
#include "pipeline/run/files.h"

// A shell's statuses for a program that cannot be run or found.
enum { CANNOT_RUN = 126, NOT_FOUND = 127 };

static const char *search_path(void) {
    const char *path = getenv("PATH");
    return path ? path : "/usr/local/bin:/usr/bin:/bin";
}

void prepend_to_path(const char *folder) {
    setenv("PATH", lasting_text("%s:%s", absolute_path(folder), search_path()), 1);
}

const char *find_program(const char *name) {
    if (strchr(name, '/'))
        return is_program(name) ? absolute_path(name) : NULL;
    for (char *rest = lasting_text("%s", search_path()), *folder; (folder = strsep(&rest, ":"));) {
        const char *path = path_in(*folder ? folder : ".", name);
        if (is_program(path))
            return absolute_path(path);
    }
    return NULL;
}

// Stages get five seconds to end by themselves, since a launcher needs time to stop its ranks.
enum { GRACE_POLLS = 1000, POLL_MICROSECONDS = 5000 };

static const int ENDING_SIGNALS[] = {SIGHUP, SIGINT, SIGTERM, SIGPIPE};
static volatile sig_atomic_t cleanup_id, cleanup_socket = -1;
static sigset_t original_mask;

static sigset_t ending_signals(void) {
    sigset_t set;
    sigemptyset(&set);
    for (size_t i = 0; i < COUNT_OF(ENDING_SIGNALS); i++)
        sigaddset(&set, ENDING_SIGNALS[i]);
    return set;
}

void hold_signals(void) {
    sigset_t set = ending_signals();
    sigprocmask(SIG_BLOCK, &set, &original_mask);
}

void release_signals(void) {
    sigprocmask(SIG_SETMASK, &original_mask, NULL);
}

// A signal that is ignored stays so: nohup and background jobs ignore some on purpose.
static void handle_signals(void (*handler)(int)) {
    for (size_t i = 0; i < COUNT_OF(ENDING_SIGNALS); i++) {
        struct sigaction action;
        if (sigaction(ENDING_SIGNALS[i], NULL, &action) != 0 || action.sa_handler == SIG_IGN)
            continue;
        action = (struct sigaction){.sa_handler = handler, .sa_mask = ending_signals()};
        sigaction(ENDING_SIGNALS[i], &action, NULL);
    }
}

// Gives a child that is about to run a stage the signals as tts-fit found them.
static void restore_signals(void) {
    handle_signals(SIG_DFL);
    release_signals();
}

static void stop_group(pid_t group) {
    kill(-group, SIGTERM);
    kill(-group, SIGCONT);
    for (int poll = 0; poll < GRACE_POLLS; poll++) {
        if (kill(-group, 0) != 0)
            return;
        usleep(POLL_MICROSECONDS);
    }
    kill(-group, SIGKILL);
}

static _Noreturn void run_cleanup_process(int channel, const char *work, const char *made_folder) {
    setsid(); // out of reach of a signal to the whole job
    dup2(channel, STDIN_FILENO);
    closefrom(STDOUT_FILENO);
    pid_t group = 0;
    for (pid_t latest; read(STDIN_FILENO, &latest, sizeof latest) == sizeof latest;)
        group = latest;
    if (group)
        stop_group(group);
    if (work)
        remove_tree(work);
    if (made_folder)
        rmdir(made_folder);
    _exit(EXIT_SUCCESS);
}

// Tells the cleanup process which group is running, or 0 when none is.
static void cleanup_watch_group(pid_t group) {
    // If that process is gone, the next run removes the work folder.
    if (cleanup_socket >= 0 && send(cleanup_socket, &group, sizeof group, MSG_NOSIGNAL) < 0)
        return;
}

// The stages are reaped here too, so that the cleanup process sees their group vanish.
void cleanup_finish(void) {
    sigset_t set = ending_signals();
    sigprocmask(SIG_BLOCK, &set, NULL);
    if (cleanup_socket < 0)
        return;
    close(cleanup_socket);
    cleanup_socket = -1;
    for (pid_t ended = 0; ended != cleanup_id && ended >= 0;)
        ended = wait(NULL);
}

static void end_on_signal(int number) {
    cleanup_finish();
    _exit(SIGNALLED + number);
}

static void end_on_failure(const char *message) {
    (void)message;
    restore_stderr();
    cleanup_finish();
}

void cleanup_start(const char *work, const char *made_folder) {
    int ends[2];
    signal(SIGCHLD, SIG_DFL);
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0 || (cleanup_id = fork()) < 0)
        fail("cannot start a process: %s", strerror(errno));
    if (!cleanup_id)
        run_cleanup_process(ends[0], work, made_folder);
    close(ends[0]);
    cleanup_socket = ends[1];
    handle_signals(end_on_signal);
    on_failure(end_on_failure);
}

static _Noreturn void exec_program(const TextList *words, const ProcessSetup *setup, pid_t group) {
    setpgid(0, group);
    cleanup_watch_group(getpgrp());
    prctl(PR_SET_PDEATHSIG, SIGTERM); // in case the cleanup process is killed too
    restore_signals();
    dup2(setup->input, STDIN_FILENO);
    dup2(setup->output, STDOUT_FILENO);
    dup2(setup->errors, STDERR_FILENO);
    if (setup->warnings)
        setenv("TTS_WARNINGS", setup->warnings, 1);
    else
        unsetenv("TTS_WARNINGS");
    char **arguments = allocate(words->count + 1, sizeof *arguments);
    memcpy(arguments, words->items, words->count * sizeof *arguments);
    const char *program = find_program(words->items[0]); // while relative paths still hold
    if (!setup->folder || chdir(setup->folder) == 0)
        execvp(program ? program : words->items[0], arguments);
    int error = errno;
    log_line("error: ", lasting_text("cannot run %s: %s", words->items[0], strerror(error)));
    _exit(error == ENOENT ? NOT_FOUND : CANNOT_RUN);
}

void job_start(Job *job, const TextList *words, const ProcessSetup *setup) {
    pid_t group = job->count ? job->processes[0].id : 0;
    hold_signals();
    pid_t child = fork();
    if (child < 0)
        fail("cannot start %s: %s", words->items[0], strerror(errno));
    if (!child)
        exec_program(words, setup, group);
    setpgid(child, group); // here as well, since the next child may join before this one has run
    release_signals();
    job->processes = reallocate(job->processes, job->count + 1, sizeof *job->processes);
    job->processes[job->count++] = (struct Process){child, words->items[0], setup->status};
}

int job_finish(Job *job) {
    int result = 0, cause = 0;
    for (size_t i = 0; i < job->count; i++) {
        int status = 0;
        while (waitpid(job->processes[i].id, &status, 0) < 0 && errno == EINTR)
            continue;
        if (WIFSIGNALED(status) && WTERMSIG(status) != SIGPIPE)
            log_line("error: ", lasting_text("%s was ended by a signal: %s", job->processes[i].name,
                                             strsignal(WTERMSIG(status))));
        if (!status)
            continue;
        result = shell_status(status);
        cause = is_status_of_kill(result) ? result : cause;
        int *step_status = job->processes[i].status;
        if (step_status && !is_status_of_kill(*step_status))
            *step_status = result;
    }
    cleanup_watch_group(0);
    free(job->processes);
    *job = (Job){0};
    return cause ? cause : result;
}
