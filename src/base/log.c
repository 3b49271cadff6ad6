#include "base/log.h"

#include <stdarg.h>
#include <stdio.h>

#include "base/progress.h"
#include "base/visible.h"

static const char *program = "tts";
static LogLevel current_level = LOG_NORMAL;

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

void log_line(const char *label, const char *message) {
    char shown[4096];
    size_t size = 0;
    while (*message && size + VISIBLE_MOST < sizeof shown)
        size += visible_character(&message, shown + size);
    progress_clear();
    fprintf(stderr, "%s: %s%.*s\n", program, label, (int)size, shown);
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
    FORMAT_MESSAGE(message, format);
    log_line("warning: ", message);
}

const char *plural(unsigned long long count) {
    return count == 1 ? "" : "s";
}

double percent(double part, double whole) {
    return whole > 0 ? 100 * part / whole : 0;
}
