// What a tool says on standard error: notes, warnings and a progress bar. Control characters are
// spelled out, so that a user's word cannot drive the terminal that shows it.
#ifndef TTS_BASE_LOG_H
#define TTS_BASE_LOG_H

#include <stddef.h>

#define PRINTF_LIKE(at, first) __attribute__((format(printf, at, first)))

typedef enum { LOG_QUIET, LOG_NORMAL, LOG_VERBOSE } LogLevel;

void set_program_name(const char *name);
const char *program_name(void);
void set_log_level(LogLevel level);
LogLevel log_level(void);
void hide_warnings(void); // for a process whose warnings another one gives

void note(const char *format, ...) PRINTF_LIKE(1, 2);    // a stage's summary; hidden by -q
void detail(const char *format, ...) PRINTF_LIKE(1, 2);  // shown by -v
void warning(const char *format, ...) PRINTF_LIKE(1, 2); // always shown

// Prints the program's name, the label and the message, at any level.
void log_line(const char *label, const char *message);

// Says that `done` of `total` `units` are finished; a total of 0 is unknown. The bar is drawn only
// on a terminal, and only once the work has gone on for a while. This is cheap enough to call for
// every block, from one thread at a time.
void progress_show(const char *units, double done, double total);

void hide_progress(void);

// Erases the progress bar, if it is on the screen.
void progress_clear(void);

// For composing messages.

// Declares `name` and fills it from the arguments that follow `format` in a variadic function.
#define FORMAT_MESSAGE(name, format)                                                               \
    char name[2048];                                                                               \
    va_list name##_arguments;                                                                      \
    va_start(name##_arguments, format);                                                            \
    vsnprintf(name, sizeof(name), format, name##_arguments);                                       \
    va_end(name##_arguments)

// Takes a byte or a control character from *text and writes it to `shown`, which has room for
// VISIBLE_MOST bytes. Returns how many bytes it wrote, the terminator (if any) not counted.
enum { VISIBLE_MOST = 8 };
size_t visible_character(const char **text, char *shown);

// "s" unless the count is one, for "%zu word%s".
const char *plural(unsigned long long count);

// 100 * part / whole, or 0 for an empty whole.
double percent(double part, double whole);

#endif
