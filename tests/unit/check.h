// What the unit tests share. A failed check says where it is and ends the program.
#ifndef TTS_TESTS_CHECK_H
#define TTS_TESTS_CHECK_H

#include <math.h>
#include <stdbool.h>

#include "base/cpu.h"
#include "base/memory.h"
#include "numeric/matrix.h"

#define CHECK(condition) ((condition) ? (void)0 : check_failed(__FILE__, __LINE__, #condition))
#define CHECK_CLOSE(found, expected, tolerance)                                                    \
    check_close(__FILE__, __LINE__, #found, found, expected, tolerance)

_Noreturn void check_failed(const char *file, int line, const char *what);
void check_close(const char *file, int line, const char *what, double found, double expected,
                 double tolerance);

// Prints that `kernel` passed at this level, for the suite to show.
void report_kernel(const char *kernel, CpuLevel level);

// The same for VECTORISED functions, at the level that the loader picked.
void report_vectorised(const char *kernel);

// One fixed sequence for each program, so a failure comes again.
double any_fraction(void);
size_t any_below(size_t limit);
Matrix any_matrix(size_t rows, size_t columns); // of fractions
Matrix any_topics(size_t words, size_t K);      // columns sum to 1

#endif
