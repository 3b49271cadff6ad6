// The one way to report an error: say the cause and the remedy, clean up, and end the process.
#ifndef TTS_BASE_ERROR_H
#define TTS_BASE_ERROR_H

#include "base/log.h"

enum { EXIT_BAD_DATA = 1, EXIT_BAD_USAGE = 2 };

// Bad data or a failed write. Safe from any thread. No output is finished, so later stages fail.
_Noreturn void fail(const char *format, ...) PRINTF_LIKE(1, 2);

// A mistake on the command line.
_Noreturn void fail_usage(const char *format, ...) PRINTF_LIKE(1, 2);

// Has `step` run when the process fails, after the message. As with atexit, the last one added runs
// first. Add steps from the main thread.
void before_failing(void (*step)(void));

// The exit status of the failure that is under way, for those steps.
int failure_status(void);

// Has `handler` see each failure before it is printed. A test or a fuzzer may jump out of it.
typedef void FailureHandler(const char *message);
void on_failure(FailureHandler *handler);

#endif
