#include "plot/layout/scales.h"

#include <gsl/gsl_statistics_double.h>

unsigned palette_colour(size_t number) {
    // Okabe and Ito's colours, with a darker yellow, and then some of Paul Tol's.
    static const unsigned BASES[PALETTE_SIZE / 3] = {0x0072b2, 0xe69f00, 0x009e73, 0xcc79a7,
                                                     0x56b4e9, 0xd55e00, 0x332288, 0xd4be1a,
                                                     0x882255, 0x333333, 0x999933, 0xbbbbbb};
    unsigned base = BASES[number % COUNT_OF(BASES)], shaded = 0;
    for (unsigned shift = 0; shift < 24; shift += 8) {
        unsigned channel = base >> shift & 0xff,
                 shades[] = {channel, (channel + 256) / 2, (channel * 6 + 5) / 10};
        shaded |= shades[number / COUNT_OF(BASES) % COUNT_OF(shades)] << shift;
    }
    return shaded;
}

// These keep a range finite, and wide enough for its ticks to differ.
static const double GREATEST = 1e100, NARROWEST = 1e-9;

void range_include(Range *range, double value) {
    if (isnan(value))
        return;
    value = fmax(fmin(value, GREATEST), -GREATEST);
    range->low = fmin(range->low, value);
    range->high = fmax(range->high, value);
}

Range range_padded(Range range, double share) {
    if (range.low > range.high)
        range = (Range){0, 0};
    double span = range.high - range.low, size = fabs(range.high), margin = share * span;
    if (span <= NARROWEST * size + 1 / GREATEST)
        margin = size > 1 / GREATEST ? size / 20 : 1;
    range.low -= range.low == 0 ? 0 : margin;
    range.high += range.high == 0 && range.low < 0 ? 0 : margin;
    return range;
}

double cloud_coordinate(const Cloud *cloud, size_t word, size_t coordinate) {
    return coordinate == FREQUENCY_COORDINATE ? log10(cloud->frequencies[word] + 1e-15)
                                              : matrix_row(&cloud->points, word)[coordinate - 1];
}

// How far beyond the bulk of the words a point may lie and still widen the usual range, as a
// multiple of the bulk's span.
static const double WORD_REACH = 1.5, VERTEX_REACH = 12;

static void include_point(CloudRanges *ranges, Range bulk, double value, double reach) {
    ranges->whole = (Range){fmin(ranges->whole.low, value), fmax(ranges->whole.high, value)};
    if (ranges->bulk == 0 || fmax(bulk.low - value, value - bulk.high) <= reach * ranges->bulk)
        ranges->usual = (Range){fmin(ranges->usual.low, value), fmax(ranges->usual.high, value)};
}

static Range with_margins(Range range) {
    double margin = range.high > range.low ? 0.1 * (range.high - range.low) : 1;
    return (Range){range.low - margin, range.high + margin};
}

CloudRanges cloud_ranges(double *values, size_t count, const Matrix *vertices, size_t coordinate,
                         bool holds_all_vertices) {
    Range bulk, words;
    bulk.low = gsl_stats_select(values, 1, count, count / 50);
    bulk.high = gsl_stats_select(values, 1, count, count - 1 - count / 50);
    gsl_stats_minmax(&words.low, &words.high, values, 1, count);
    CloudRanges ranges = {bulk, bulk, bulk.high - bulk.low};
    include_point(&ranges, bulk, words.low, WORD_REACH);
    include_point(&ranges, bulk, words.high, WORD_REACH);
    for (size_t k = 0; coordinate != FREQUENCY_COORDINATE && k < vertices->rows; k++)
        include_point(&ranges, bulk, matrix_row(vertices, k)[coordinate - 1],
                      holds_all_vertices ? HUGE_VAL : VERTEX_REACH);
    return (CloudRanges){with_margins(ranges.usual), with_margins(ranges.whole), ranges.bulk};
}

enum { FEWEST_CURVE_LEVELS = 3 };

// To tts-effect a decade such as 1990s is a group, but it has a place in time all the same.
static bool is_decade(const Names *levels, size_t l) {
    return names_length(levels, l) == 5 && strcmp(names_text(levels, l) + 3, "0s") == 0;
}

// The levels of `--step year` are bare numbers, between which an axis must not show 2019.5.
static bool are_years(const ColumnType *type, size_t count) {
    static const double FIRST_YEAR = 1000, END_YEAR = 2100;
    bool are_all = type->scale == SCALE_NUMBERS;
    for (size_t l = 0; are_all && l < count; l++)
        are_all = type->values[l] >= FIRST_YEAR && type->values[l] < END_YEAR &&
                  type->values[l] == floor(type->values[l]);
    return are_all;
}

// Versions such as 1.1 and 1.10 would lie at one place, so they are no curve.
static Curve curve_along(const ColumnType *type, size_t count) {
    if (count < FEWEST_CURVE_LEVELS || type->scale == SCALE_TEXT)
        return (Curve){0};
    bool is_dated = type->scale == SCALE_DATES;
    Curve curve = {allocate(count, sizeof(double)), is_dated                 ? TICKS_DATES
                                                    : are_years(type, count) ? TICKS_YEARS
                                                                             : TICKS_NUMBERS};
    bool is_curve = true;
    for (size_t l = 0; l < count; l++) {
        curve.positions[l] = is_dated ? years_of_days(type->values[l]) : type->values[l];
        is_curve &= !isnan(curve.positions[l]);
    }
    uint32_t *order = is_curve ? order_by_falling(curve.positions, count) : NULL;
    for (size_t l = 1; is_curve && l < count; l++)
        is_curve = curve.positions[order[l]] != curve.positions[order[l - 1]];
    free(order);
    if (is_curve)
        return curve;
    free(curve.positions);
    return (Curve){0};
}

Curve curve_of_names(const Names *levels) {
    Names bare = {0}; // with 1990 for 1990s
    for (size_t l = 0; l < levels->count; l++)
        names_add(&bare, names_text(levels, l), names_length(levels, l) - is_decade(levels, l));
    ColumnType type =
        type_column(&bare, (ColumnContext){"level", USE_GROUPS, NOTATION_UNKNOWN, NULL});
    Curve curve = bare.count == levels->count ? curve_along(&type, bare.count) : (Curve){0};
    column_type_free(&type);
    names_free(&bare);
    return curve;
}

Curve curve_of_variable(const Variable *by) {
    size_t count = by->texts.count, decades = 0;
    for (size_t l = 0; l < count; l++)
        decades += is_decade(&by->texts, l);
    return decades == count ? curve_of_names(&by->texts) : curve_along(&by->type, count);
}

void effect_extent_add(EffectExtent *extent, double estimate, double low, double high) {
    range_include(&extent->estimates, estimate);
    range_include(&extent->lows, low);
    range_include(&extent->highs, high);
}

Range effect_range(EffectExtent extent, bool are_differences) {
    Range range = extent.estimates;
    double least = are_differences ? -HUGE_VAL : range.low,
           most = are_differences ? HUGE_VAL : range.high + (range.high - range.low);
    range_include(&range, fmax(extent.lows.low, least));
    range_include(&range, extent.lows.high);
    range_include(&range, extent.highs.low);
    range_include(&range, fmin(extent.highs.high, most));
    return range_padded(range, 0.04);
}
