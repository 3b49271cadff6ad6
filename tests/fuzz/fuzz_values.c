// Dates, numbers, the typing of a column, and what is done with one: ranges, ticks and --where.
// Each line of the input is a value.
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "filter/where.h"
#include "harness.h"
#include "plot/layout/date_ticks.h"
#include "table/steps.h"

static void require(bool holds) {
    if (!holds)
        abort();
}

// A date is a period that holds its start, and its day is read back as it is written.
static void check_date(const char *text, Notation notation) {
    Date date, again;
    if (!read_date_as(notation, text, &date))
        return;
    double day = floor(date.period.start);
    require(date.period.start < date.period.end);
    Period year = calendar_period((CalendarStep){UNIT_YEAR, 1}, day);
    require(year.start <= day && day < year.end);
    Buffer written = {0};
    add_date(&written, UNIT_DAY, day);
    bool has_four_digits = written.size == strlen("2020-01-31");
    require(!has_four_digits ||
            (parse_date(buffer_text(&written), DAY_FIRST, &again) && again.period.start == day));
    buffer_free(&written);
}

static void use_as_groups(Variable *variable, const char *step) {
    variable_sort(variable);
    variable_gather(variable, step);
    Curve curve = curve_of_variable(variable);
    if (curve.positions && curve.ticks == TICKS_DATES) {
        Range years = {curve.positions[0], curve.positions[variable->texts.count - 1]};
        require(date_ticks(years, 40).labels.count > 0);
    }
}

// The first value is also the one that --where compares with.
static void read_values(const char *path, unsigned mode) {
    static const char *const STEPS[] = {NULL, "year", "month", "day", "10", "0.1"};
    static const char *const SIGNS[] = {"=", "!=", "<", ">="};
    SmallTable lines = metadata_read_rows(path, NULL);
    if (!lines.header) // Only JSON comes with one, and it has no lines to read again.
        small_table_unsplit(&lines);
    lines.delimiter = mode & 1 ? ';' : ',';
    Names documents = {0};
    MetadataOptions options = {0};
    MetadataTable metadata = {lines, &options, SIZE_MAX, allocate(lines.rows, sizeof(uint32_t))};
    for (uint32_t row = 0; row < lines.rows; row++) {
        char name[16];
        metadata.documents[row] =
            names_add(&documents, name, (size_t)snprintf(name, sizeof name, "%u", row));
        check_date(small_table_cell(&lines, row, 0).text,
                   (Notation)(NOTATION_DMY + (mode + row) % (NOTATION_UNKNOWN - NOTATION_DMY)));
    }
    if (mode & 2) {
        Buffer condition = {0};
        buffer_format(&condition, "1%s%s", SIGNS[mode / 4 % COUNT_OF(SIGNS)],
                      small_table_cell(&lines, 0, 0).text);
        choose_rows(&metadata, &(TextList){(const char *[]){buffer_text(&condition)}, 1});
        return;
    }
    const char *step = STEPS[mode / 4 % COUNT_OF(STEPS)];
    Variable variable = variable_read(&metadata, "1", &documents, use_for_step(step));
    use_as_groups(&variable, step);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    return try_reader(read_values, data, size);
}
