#include "check.h"

#include <stdio.h>

#include "numeric/random.h"

static uint64_t draws;

void check_failed(const char *file, int line, const char *what) {
    fprintf(stderr, "%s:%d: failed after %llu random draws: %s\n", file, line,
            (unsigned long long)draws, what);
    _Exit(1);
}

void check_close(const char *file, int line, const char *what, double found, double expected,
                 double tolerance) {
    if (fabs(found - expected) <= tolerance)
        return;
    fprintf(stderr, "found %.17g, expected %.17g within %g\n", found, expected, tolerance);
    check_failed(file, line, what);
}

void report_kernel(const char *kernel, CpuLevel level) {
    printf("%s: %s\n", kernel, cpu_level_name(level));
}

void report_vectorised(const char *kernel) {
    unsetenv("TTS_CPU");
    report_kernel(kernel, (CpuLevel)smaller(cpu_level(), WIDEST_VECTORISED));
}

double any_fraction(void) {
    return random_fraction(12345, draws++);
}

size_t any_below(size_t limit) {
    return (size_t)(any_fraction() * (double)limit);
}

Matrix any_matrix(size_t rows, size_t columns) {
    Matrix matrix = matrix_new(rows, columns);
    for (size_t i = 0; i < rows * columns; i++)
        matrix.values[i] = any_fraction();
    return matrix;
}

Matrix any_topics(size_t words, size_t K) {
    Matrix topics = any_matrix(words, K);
    for (size_t i = 0; i < words * K; i++)
        topics.values[i] = pow(topics.values[i], 4) + 1e-6;
    double *sums = matrix_column_sums(&topics);
    matrix_divide_columns(&topics, sums);
    free(sums);
    return topics;
}
