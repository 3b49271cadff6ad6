#include "import/long_table.h"

#include "base/number.h"
#include "import/cell.h"
#include "import/table_head.h"

enum { MOST_ROWS = 5000, FEWEST_ROWS = 4, TELLING_ROWS = 20 };

// One of the two columns that would name the document and the word.
typedef struct {
    Names values;
    uint32_t last;
    size_t runs, texts, falls; // the last: rows in which its number falls while the other stays
    double last_number;
} Key;

typedef struct {
    Key keys[2];
    Names pairs;
    size_t rows, zeros;
} Tally;

static void add_row(Tally *tally, const Field *fields, double count) {
    uint32_t numbers[2];
    for (size_t k = 0; k < 2; k++)
        numbers[k] = names_add(&tally->keys[k].values, fields[k].text, fields[k].length);
    bool stays[] = {tally->rows && numbers[0] == tally->keys[0].last,
                    tally->rows && numbers[1] == tally->keys[1].last};
    for (size_t k = 0; k < 2; k++) {
        Key *key = &tally->keys[k];
        Cell cell = read_cell(fields[k]);
        key->runs += !stays[k];
        key->texts += cell.kind == CELL_TEXT;
        key->falls += stays[!k] && cell.value <= key->last_number;
        key->last = numbers[k];
        key->last_number = cell.value;
    }
    char pair[2 * NUMBER_ROOM];
    size_t length = format_count(pair, numbers[0]);
    pair[length++] = ' ';
    names_add(&tally->pairs, pair, length + format_count(pair + length, numbers[1]));
    tally->rows++;
    tally->zeros += count == 0;
}

// Both keys repeat, but no pair of them does. The counts are not zero, unless every pair is listed.
static Longness weigh_tally(const Tally *tally) {
    const Key *first = &tally->keys[0], *second = &tally->keys[1];
    size_t rows = tally->rows, firsts = first->values.count, seconds = second->values.count;
    bool is_full = firsts * seconds == rows && firsts > 1 && seconds > 1;
    if (first->texts && second->texts && (firsts < rows || seconds < rows) &&
        tally->pairs.count == rows && rows > 2)
        return SURELY_LONG;
    if (rows < FEWEST_ROWS || tally->pairs.count < rows || (tally->zeros && !is_full))
        return NOT_LONG;
    bool by_first = first->runs == firsts && 2 * firsts <= rows,
         by_second = second->runs == seconds && 2 * seconds <= rows;
    bool is_sorted = (by_first && !second->falls) || (by_second && !first->falls);
    bool both_recur = 2 * firsts <= rows && 2 * seconds <= rows;
    if (rows >= TELLING_ROWS && (is_sorted || is_full || (both_recur && (by_first || by_second))))
        return SURELY_LONG;
    bool is_grouped = (by_first && seconds < rows) || (by_second && firsts < rows);
    return is_grouped || (rows >= TELLING_ROWS && (both_recur || by_first)) ? PERHAPS_LONG
                                                                            : NOT_LONG;
}

Longness longness_of(CsvReader *sample, bool only_quoted) {
    size_t width = sample->dialect.columns - sample->dialect.last_is_empty;
    if (width != 3 && width != 4)
        return NOT_LONG;
    Tally tally = {0};
    bool fits = true, has_header = false;
    while (fits && tally.rows < MOST_ROWS && csv_next(sample)) {
        size_t used = csv_used_fields(sample);
        Cell count = read_cell(sample->fields[used - 1]);
        fits = !only_quoted || sample->quoted_count;
        if (used == width && count.kind == CELL_NUMBER && (width == 3 || has_header))
            add_row(&tally, sample->fields + width - 3, count.value);
        else if (tally.rows)
            fits = false;
        else // a fourth column must be R's or pandas's index
            has_header = used == 3 || (used == 4 && is_index_corner(sample->fields[0]));
    }
    Longness longness = fits ? weigh_tally(&tally) : NOT_LONG;
    names_free(&tally.keys[0].values);
    names_free(&tally.keys[1].values);
    names_free(&tally.pairs);
    return longness;
}
