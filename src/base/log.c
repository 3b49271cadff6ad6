#include "base/log.h"

#include <stdarg.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/visible.h"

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

void show_status(const char *format, ...) {
    FORMAT_MESSAGE(message, format);
    status_on_screen = true;
    fprintf(stderr, "\r%s: %s\033[K", program, message);
}

void clear_status(void) {
    if (status_on_screen)
        fputs("\r\033[K", stderr);
    status_on_screen = false;
}

static void print_line(FILE *file, const char *label, const char *message) {
    char shown[4096];
    size_t size = 0;
    while (*message && size + VISIBLE_MOST < sizeof shown)
        size += visible_character(&message, shown + size);
    fprintf(file, "%s: %s%.*s\n", program, label, (int)size, shown);
}

void log_line(const char *label, const char *message) {
    clear_status();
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

const char *plural(unsigned long long count) {
    return count == 1 ? "" : "s";
}

double percent(double part, double whole) {
    return whole > 0 ? 100 * part / whole : 0;
}
