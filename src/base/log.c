#include "base/log.h"

#include <math.h>
#include <stdarg.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

static const char *program = "tts";
static LogLevel current_level = LOG_NORMAL;
static bool warnings_hidden, status_on_screen;

void set_program_name(const char *name) {
    program = name;
}
const char *program_name(void) {
    return program;
}
void set_log_level(LogLevel level) {
    current_level = level;
}
LogLevel log_level(void) {
    return current_level;
}
void hide_warnings(void) {
    warnings_hidden = true;
}

const char *plural(unsigned long long count) {
    return count == 1 ? "" : "s";
}

double percent(double part, double whole) {
    return whole > 0 ? 100 * part / whole : 0;
}

size_t visible_character(const char **text, char *shown) {
    const unsigned char *bytes = (const unsigned char *)*text;
    if (bytes[0] == 0xc2 && bytes[1] >= 0x80 && bytes[1] < 0xa0) { // C1 controls, in UTF-8
        *text += 2;
        return (size_t)snprintf(shown, VISIBLE_MOST, "\\u%04x", bytes[1]);
    }
    *text += 1;
    if (bytes[0] < 0x20 || bytes[0] == 0x7f)
        return (size_t)snprintf(shown, VISIBLE_MOST, "\\x%02x", bytes[0]);
    *shown = (char)bytes[0];
    return 1;
}

enum { BAR_WIDTH = 20 };
static const double FIRST_DRAW_SECONDS = 1.5, REDRAW_SECONDS = 0.2;
static atomic_bool progress_hidden;

static bool is_time_to_draw(void) {
    static double next_time;
    struct timespec clock;
    clock_gettime(CLOCK_MONOTONIC, &clock);
    double now = (double)clock.tv_sec + 1e-9 * (double)clock.tv_nsec;
    if (next_time == 0)
        next_time = isatty(STDERR_FILENO) ? now + FIRST_DRAW_SECONDS : HUGE_VAL;
    if (now < next_time)
        return false;
    next_time = now + REDRAW_SECONDS;
    return true;
}

// The status is a line on the terminal that the next status, or the next message, overwrites.
static void show_status(const char *format, ...) {
    FORMAT_MESSAGE(message, format);
    status_on_screen = true;
    fprintf(stderr, "\r%s: %s\033[K", program, message);
}

void progress_clear(void) {
    if (status_on_screen)
        fputs("\r\033[K", stderr);
    status_on_screen = false;
}

void hide_progress(void) {
    progress_hidden = true;
}

void progress_show(const char *units, double done, double total) {
    if (progress_hidden || log_level() == LOG_QUIET || !is_time_to_draw())
        return;
    if (total <= 0) {
        show_status("%.0f %s", done, units);
        return;
    }
    int filled = (int)(BAR_WIDTH * fmin(done / total, 1));
    show_status("[%-*.*s] %.0f of %.0f %s", BAR_WIDTH, filled, "####################", done, total,
                units);
}

static void print_line(FILE *file, const char *label, const char *message) {
    char shown[4096];
    size_t size = 0;
    while (*message && size + VISIBLE_MOST < sizeof shown)
        size += visible_character(&message, shown + size);
    fprintf(file, "%s: %s%.*s\n", program, label, (int)size, shown);
}

void log_line(const char *label, const char *message) {
    progress_clear();
    print_line(stderr, label, message);
}

void note(const char *format, ...) {
    if (current_level < LOG_NORMAL)
        return;
    FORMAT_MESSAGE(message, format);
    log_line("", message);
}

void detail(const char *format, ...) {
    if (current_level < LOG_VERBOSE)
        return;
    FORMAT_MESSAGE(message, format);
    log_line("", message);
}

void warning(const char *format, ...) {
    if (warnings_hidden)
        return;
    FORMAT_MESSAGE(message, format);
    log_line("warning: ", message);
    // tts-fit keeps the warnings for its report this way, since a pipe would hide the terminal.
    const char *path = getenv("TTS_WARNINGS");
    FILE *copy = path ? fopen(path, "a") : NULL;
    if (!copy)
        return;
    print_line(copy, "", message);
    fclose(copy);
}
