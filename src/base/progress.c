#include "base/progress.h"

#include <math.h>
#include <stdbool.h>
#include <time.h>
#include <unistd.h>

#include "base/log.h"

enum { BAR_WIDTH = 20 };
static const double PATIENCE_SECONDS = 1.5, REDRAW_SECONDS = 0.2;

static bool is_due(void) {
    static double next_time;
    struct timespec clock;
    clock_gettime(CLOCK_MONOTONIC, &clock);
    double now = (double)clock.tv_sec + 1e-9 * (double)clock.tv_nsec;
    if (next_time == 0)
        next_time = isatty(STDERR_FILENO) ? now + PATIENCE_SECONDS : HUGE_VAL;
    if (now < next_time)
        return false;
    next_time = now + REDRAW_SECONDS;
    return true;
}

void progress_show(const char *units, double done, double total) {
    if (log_level() == LOG_QUIET || !is_due())
        return;
    if (total <= 0) {
        show_status("%.0f %s", done, units);
        return;
    }
    int filled = (int)(BAR_WIDTH * fmin(done / total, 1));
    show_status("[%-*.*s] %.0f of %.0f %s", BAR_WIDTH, filled, "####################", done, total,
                units);
}
