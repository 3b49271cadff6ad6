// Checks and adds many cells at once.
#include "base/cpu.h"
#include "base/error.h"
#include "import/grid.h"

VECTORISED static size_t count_zeros(const double *values, size_t count) {
    size_t zeros = 0;
    for (size_t i = 0; i < count; i++)
        zeros += values[i] == 0;
    return zeros;
}

// Adding 2^52 and taking it away again rounds a number that is smaller than that.
VECTORISED static bool are_plain_counts(const double *values, size_t count) {
    size_t plain = 0;
    for (size_t i = 0; i < count; i++)
        plain += (size_t)((values[i] > 0) & (values[i] < 0x1p52) &
                          (values[i] + 0x1p52 - 0x1p52 == values[i]));
    return plain == count;
}

static size_t drop_zeros(uint32_t *across, double *values, size_t count) {
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        uint64_t bits;
        memcpy(&bits, &values[i], sizeof bits);
        across[kept] = across[i];
        memcpy(&values[kept], &bits, sizeof bits);
        kept += bits << 1 != 0;
    }
    return kept;
}

void grid_add_line(Grid *grid, bool is_row, uint32_t line, uint32_t *across, double *values,
                   size_t count) {
    size_t zeros = count_zeros(values, count);
    if (zeros == count)
        return;
    if (zeros)
        count = drop_zeros(across, values, count);
    for (size_t i = are_plain_counts(values, count) ? count : 0; i < count; i++) {
        const char *objection = isfinite(values[i])
                                    ? objection_to(grid, values[i])
                                    : "is missing or infinite, which no count can be";
        if (objection)
            fail("%s: in row %u and column %u%s%s, %.7g %s", grid->path,
                 (is_row ? line : across[i]) + 1, (is_row ? across[i] : line) + 1,
                 grid->part ? " of " : "", grid->part ? grid->part : "", values[i], objection);
    }
    cells_add_line(&grid->cells, is_row, line, across, values, count);
}
