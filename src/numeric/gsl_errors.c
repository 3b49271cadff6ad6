#include "numeric/gsl_errors.h"

#include <gsl/gsl_errno.h>
#include <pthread.h>

#include "base/error.h"

static void report(const char *reason, const char *file, int line, int code) {
    if (code == GSL_ENOMEM)
        fail("out of memory: %s", reason);
    fail("GSL failed at %s:%d: %s", file, line, reason);
}

static void install(void) {
    gsl_set_error_handler(report);
}

void catch_gsl_errors(void) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, install);
}
