// Types a column from all of its values: as text, numbers or dates. Every tool that groups, orders
// or compares by a column goes through here, so that they all read it alike.
#ifndef TTS_TABLE_COLUMN_TYPE_H
#define TTS_TABLE_COLUMN_TYPE_H

#include "table/dates.h"
#include "table/small_table.h"

typedef enum { SCALE_TEXT, SCALE_NUMBERS, SCALE_DATES } Scale;

// How a column is written. The user names one with --meta-type, as NOTATION_CHOICES spells them.
typedef enum {
    NOTATION_TEXT,
    NOTATION_NUMBER, // with either decimal mark
    NOTATION_DECIMAL_POINT,
    NOTATION_DECIMAL_COMMA,
    NOTATION_DATE, // in any of the ways below
    NOTATION_DMY,
    NOTATION_MDY,
    NOTATION_YMD,
    NOTATION_SECONDS, // since 1970
    NOTATION_MILLISECONDS,
    NOTATION_MICROSECONDS,
    NOTATION_NANOSECONDS,
    NOTATION_SERIAL,    // a spreadsheet's days since 1900
    NOTATION_DAYS_1970, // as R counts them
    NOTATION_DAYS_1960, // as Stata and SAS do
    NOTATION_UNKNOWN
} Notation;

#define NOTATION_CHOICES                                                                           \
    "text|number|decimal-point|decimal-comma|date|dmy|mdy|ymd|"                                    \
    "seconds|milliseconds|microseconds|nanoseconds|serial|days-1970|days-1960"

// Digits such as 201912 or 1552658589 may be an id, a number or a date. What the user asks of the
// column helps to tell, as `--step year` does.
typedef enum { USE_GROUPS, USE_QUANTITIES, USE_NUMBERS, USE_DATES } ColumnUse;

// What is known of a column besides its values.
typedef struct {
    const char *name;
    ColumnUse use;
    Notation given;          // by the user, or NOTATION_UNKNOWN
    const SmallTable *table; // whose delimiter and other columns hint at the decimal mark; or NULL
} ColumnContext;

typedef struct {
    // It is SCALE_TEXT unless every value is read, or is a word for "unknown". Even then `notation`
    // tells how most values are written, and `values` has those that could be read.
    Scale scale;
    Notation notation;
    double *values;    // of each text: a number, or the start of a date in days since 1970; or NaN
    bool is_given;     // the user has named the notation
    bool is_undecided; // these are dates, but the day could come first or the month
    bool has_order;    // some date's day, month and year are told apart only by the notation
    bool is_digits;    // the values are digits alone, and could be either numbers or dates
    bool has_points;   // these are numbers, and some have a point, for decimals or thousands
    double shortest, longest; // of the dates, in days
    char *doubt; // which reading was taken where another fits too, and how to get that; or NULL
} ColumnType;

// `texts` are the column's distinct values.
ColumnType type_column(const Names *texts, ColumnContext context);
void column_type_free(ColumnType *type);

static inline bool is_date_notation(Notation notation) {
    return notation >= NOTATION_DATE && notation < NOTATION_UNKNOWN;
}

// Each reads one more text as the column's are read.
bool read_number_as(Notation notation, const char *text, double *number);
bool read_date_as(Notation notation, const char *text, Date *date);

// Warns of the doubt, once. Call it when a result is about to depend on the values.
void announce_doubt(ColumnType *type);

// Stops with the error for a column that is_undecided.
_Noreturn void fail_undecided(const char *name, const char *example);

// Whether two texts of equal value are surely one level: 9 and 9.0 are, but not 1.1 and 1.10, nor 7
// and 007, nor two ids that differ past the digits that a double holds, nor 2020 and its first day.
bool are_one_level(const ColumnType *type, const char *one, const char *other);

#endif
