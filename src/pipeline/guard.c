#include "pipeline/guard.h"

#include <errno.h>
#include <signal.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/error.h"
#include "base/memory.h"
#include "pipeline/files.h"

// Stages get five seconds to end by themselves, since a launcher needs time to stop its ranks.
enum { GRACE_POLLS = 1000, POLL_MICROSECONDS = 5000 };

static const int ENDING[] = {SIGHUP, SIGINT, SIGTERM, SIGPIPE};
static volatile sig_atomic_t guard, lifeline = -1;
static sigset_t usual_mask;

static sigset_t ending_signals(void) {
    sigset_t set;
    sigemptyset(&set);
    for (size_t i = 0; i < COUNT_OF(ENDING); i++)
        sigaddset(&set, ENDING[i]);
    return set;
}

void hold_signals(void) {
    sigset_t set = ending_signals();
    sigprocmask(SIG_BLOCK, &set, &usual_mask);
}

void release_signals(void) {
    sigprocmask(SIG_SETMASK, &usual_mask, NULL);
}

// A signal that is ignored stays so: nohup and background jobs ignore some on purpose.
static void handle_signals(void (*handler)(int)) {
    for (size_t i = 0; i < COUNT_OF(ENDING); i++) {
        struct sigaction action;
        if (sigaction(ENDING[i], NULL, &action) != 0 || action.sa_handler == SIG_IGN)
            continue;
        action = (struct sigaction){.sa_handler = handler, .sa_mask = ending_signals()};
        sigaction(ENDING[i], &action, NULL);
    }
}

void restore_signals(void) {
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

static _Noreturn void stand_guard(int news, const char *work, const char *made_folder) {
    setsid(); // out of reach of a signal to the whole job
    dup2(news, STDIN_FILENO);
    closefrom(STDOUT_FILENO);
    pid_t group = 0;
    for (pid_t told; read(STDIN_FILENO, &told, sizeof told) == sizeof told;)
        group = told;
    if (group)
        stop_group(group);
    if (work)
        remove_tree(work);
    if (made_folder)
        rmdir(made_folder);
    _exit(EXIT_SUCCESS);
}

void guard_watch(pid_t group) {
    // Should the guard be gone, the next run clears the work folder away.
    if (lifeline >= 0 && send(lifeline, &group, sizeof group, MSG_NOSIGNAL) < 0)
        return;
}

// The stages are reaped here too, so that the guard sees their group vanish.
void guard_finish(void) {
    sigset_t set = ending_signals();
    sigprocmask(SIG_BLOCK, &set, NULL);
    if (lifeline < 0)
        return;
    close(lifeline);
    lifeline = -1;
    for (pid_t ended = 0; ended != guard && ended >= 0;)
        ended = wait(NULL);
}

static void end_on_signal(int number) {
    guard_finish();
    _exit(128 + number);
}

static void end_on_failure(const char *message) {
    (void)message;
    unhush();
    guard_finish();
}

void guard_start(const char *work, const char *made_folder) {
    int ends[2];
    signal(SIGCHLD, SIG_DFL);
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0 || (guard = fork()) < 0)
        fail("cannot start a process: %s", strerror(errno));
    if (!guard)
        stand_guard(ends[0], work, made_folder);
    close(ends[0]);
    lifeline = ends[1];
    handle_signals(end_on_signal);
    on_failure(end_on_failure);
}
