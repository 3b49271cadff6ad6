#include "base/error.h"

#include <pthread.h>
#include <stdarg.h>
#include <stdio.h>
#include <unistd.h>

#include "base/cleanup.h"
#include "base/ranks.h"

static FailureHandler *failure_handler;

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
    remove_unfinished_files();
    ranks_abort(status);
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
