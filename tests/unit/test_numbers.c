// Numbers as text and as packed bytes, against the C library.
#include <stdio.h>

#include "base/digits.h"
#include "base/number.h"
#include "check.h"
#include "numeric/float_rows.h"
#include "numeric/packed_integers.h"

static double any_real(void) {
    return (any_fraction() - 0.5) * pow(10, (double)any_below(80) - 40);
}

static void reals_are_written_to_their_digits(void) {
    for (int round = 0; round < 100000; round++) {
        char ours[NUMBER_ROOM + 1] = {0}, theirs[NUMBER_ROOM];
        double value = any_real();
        int digits = 1 + (int)any_below(9);
        ours[format_real(ours, value, digits)] = '\0';
        snprintf(theirs, sizeof theirs, "%.*g", digits, value);
        CHECK(strcmp(ours, theirs) == 0);
    }
}

static void a_row_is_written_as_its_cells_are(void) {
    enum { MOST = 40 };
    const double odd[] = {0, NAN, HUGE_VAL, 1, -0.001, 9.9999999e-5, 1e-300, 123456, 0.5};
    for (int round = 0; round < 5000; round++) {
        char row[MOST * NUMBER_ROOM], cells[MOST * NUMBER_ROOM], *at = cells;
        double values[MOST];
        size_t count = any_below(MOST + 1);
        int digits = 1 + round % 15;
        for (size_t i = 0; i < count; i++) {
            values[i] = any_below(8) ? any_real() : odd[any_below(COUNT_OF(odd))];
            at = isnan(values[i]) ? stpcpy(at, "NA") : at + format_real(at, values[i], digits);
            *at++ = '\t';
        }
        size_t length = format_reals(row, values, count, digits);
        CHECK(length == (size_t)(at - cells) && memcmp(row, cells, length) == 0);
    }
}

static void reals_are_read_to_the_last_places(void) {
    for (int round = 0; round < 100000; round++) {
        char text[128];
        double value;
        int length = snprintf(text, sizeof text, round % 2 ? "%.*g" : "%.*f",
                              1 + (int)any_below(25), any_real());
        CHECK(parse_real(text, (size_t)length, &value));
        CHECK_CLOSE(value, strtod(text, NULL), 5e-16 * fabs(value));
    }
    const char *const bad[] = {"", "-", ".", "1e", "nan", "inf", "0x10", "1,5", "1e999", "1 2"};
    for (size_t i = 0; i < COUNT_OF(bad); i++)
        CHECK(!parse_real(bad[i], strlen(bad[i]), &(double){0}));
}

// Numbers as we write them, half of them with a byte spoiled, and digits in the bytes after them.
static void the_quick_reader_agrees_or_declines(void) {
    size_t taken = 0;
    for (int round = 0; round < 200000; round++) {
        char text[NUMBER_ROOM + USUAL_REAL_OVERREAD];
        memset(text, '7', sizeof text);
        double value = (any_fraction() - 0.3) * pow(10, 1 - (double)any_below(14)), quick;
        size_t length = format_real(text, value, 1 + (int)any_below(15));
        if (round % 2)
            text[any_below(length)] = "09.e-+,/: \xb5"[any_below(11)];
        if (!parse_usual_real(text, length, &quick))
            continue;
        CHECK(parse_real(text, length, &value) && value == quick);
        taken++;
    }
    CHECK(taken > 70000);
}

static void rounding_gives_what_is_read_back(void) {
    for (size_t round = 0; round < 100000; round++) {
        char text[NUMBER_ROOM];
        int digits = 1 + (int)any_below(9);
        double value = round % 100 ? any_real() : 0, rounded = value, read;
        round_reals(&rounded, 1, digits);
        CHECK_CLOSE(rounded, value, fabs(value) * 5.001 * pow(10, -digits));
        CHECK(parse_real(text, format_real(text, rounded, digits), &read));
        CHECK(read == rounded);
    }
}

static void counts_are_whole_however_spelled(void) {
    const struct {
        const char *text;
        uint64_t value;
    } good[] = {{"0", 0}, {"12.0", 12}, {"1e+06", 1000000}, {"9007199254740992", 1ULL << 53}};
    for (size_t i = 0; i < COUNT_OF(good); i++) {
        uint64_t value;
        CHECK(parse_count(good[i].text, strlen(good[i].text), &value) && value == good[i].value);
    }
    const char *const bad[] = {"", "-1", "1.5", "1e30", "18446744073709551617"};
    for (size_t i = 0; i < COUNT_OF(bad); i++)
        CHECK(!parse_count(bad[i], strlen(bad[i]), &(uint64_t){0}));
}

static void packed_numbers_come_back(void) {
    enum { SIZE = 37 };
    for (unsigned bits = 1; bits <= 53; bits++) {
        uint64_t values[SIZE], back[SIZE];
        char packed[8 * SIZE + 1];
        for (size_t i = 0; i < SIZE; i++)
            values[i] = i ? any_below(1ULL << bits) : (1ULL << bits) - 1;
        unsigned width = width_for_64(values, SIZE);
        CHECK(8 * width >= bits && (width == 1 || 4 * width < bits));
        CHECK(narrow_64(packed + 1, width, values, SIZE) ==
              widen_64(back, SIZE, packed + 1, width));
        CHECK(memcmp(values, back, sizeof values) == 0);
    }
}

static void the_fast_logarithm_is_accurate(void) {
    for (int round = 0; round < 100000; round++) {
        float x = (float)pow(10, 60 * any_fraction() - 30);
        double exact = log((double)x);
        CHECK_CLOSE(fast_log(x), exact, 3e-7 * fmax(1, fabs(exact)));
    }
}

int main(void) {
    reals_are_written_to_their_digits();
    a_row_is_written_as_its_cells_are();
    reals_are_read_to_the_last_places();
    the_quick_reader_agrees_or_declines();
    rounding_gives_what_is_read_back();
    counts_are_whole_however_spelled();
    packed_numbers_come_back();
    the_fast_logarithm_is_accurate();
    return 0;
}
