#include "base/error.h"

#include <pthread.h>
#include <stdarg.h>
#include <stdio.h>
#include <unistd.h>

enum { MOST_STEPS = 8 };

static FailureHandler *failure_handler;
static void (*last_steps[MOST_STEPS])(void);
static size_t step_count;
static int exit_status;

void before_failing(void (*step)(void)) {
    if (step_count == MOST_STEPS)
        fail("more than %d steps are to run at a failure", MOST_STEPS);
    last_steps[step_count++] = step;
}

int failure_status(void) {
    return exit_status;
}

void on_failure(FailureHandler *handler) {
    failure_handler = handler;
}

static _Noreturn void stop(int status, const char *message) {
    // Never released: a second failing thread waits here for the first to end the process.
    static pthread_mutex_t first_failure = PTHREAD_MUTEX_INITIALIZER;
    if (failure_handler)
        failure_handler(message);
    pthread_mutex_lock(&first_failure);
    log_line("error: ", message);
    if (status == EXIT_BAD_USAGE)
        fprintf(stderr, "Try '%s --help'.\n", program_name());
    exit_status = status;
    while (step_count)
        last_steps[--step_count]();
    _exit(status);
}

void fail(const char *format, ...) {
    FORMAT_MESSAGE(message, format);
    stop(EXIT_BAD_DATA, message);
}

void fail_usage(const char *format, ...) {
    FORMAT_MESSAGE(message, format);
    stop(EXIT_BAD_USAGE, message);
}
