// How values become colours and axes, for tts-plot and for the report alike: the palette, the span
// of each figure's axes, and how much detail a figure can hold.
#ifndef TTS_PLOT_LAYOUT_SCALES_H
#define TTS_PLOT_LAYOUT_SCALES_H

#include <math.h>

#include "model/cloud.h"
#include "table/variable.h"

// Twelve colours for colour-blind readers, then the same paler, and then darker.
enum { PALETTE_SIZE = 36 };

// As 0xRRGGBB. Past PALETTE_SIZE the colours repeat.
unsigned palette_colour(size_t number);

typedef struct {
    double low, high;
} Range;

#define EMPTY_RANGE ((Range){HUGE_VAL, -HUGE_VAL})

// Widens the range to hold the value, unless that is NaN.
void range_include(Range *range, double value);

// Adds a share of the span at each end, except at an end that is 0. The result is never one point.
Range range_padded(Range range, double share);

// With more vertices than these, a cloud has too many edges to draw, and too many words to write
// beside the vertices' numbers.
enum { MOST_JOINED_VERTICES = 8, MOST_NAMED_VERTICES = 20 };

// The coordinates of a cloud count from 1, and this one is the frequency's logarithm to base 10.
enum { FREQUENCY_COORDINATE };
double cloud_coordinate(const Cloud *cloud, size_t word, size_t coordinate);

typedef struct {
    Range usual; // leaves out far words, which would squash the rest
    Range whole; // holds every word and vertex
    double bulk; // the span of the words, without the farthest 2% at each end
} CloudRanges;

// `values` has the coordinate of each word that is drawn, and is shuffled. Unless
// `holds_all_vertices`, the usual range leaves out a vertex that would shrink the words to a line.
CloudRanges cloud_ranges(double *values, size_t count, const Matrix *vertices, size_t coordinate,
                         bool holds_all_vertices);

// A curve of effects with more levels than this has no dots.
enum { MOST_CURVE_DOTS = 15 };

// What is written along an axis. Years are numbers, but only whole ones.
typedef enum { TICKS_NUMBERS, TICKS_PERCENT, TICKS_YEARS, TICKS_DATES } TickStyle;

// Three or more levels that are numbers, dates or decades are drawn as a curve.
typedef struct {
    double *positions; // of the levels, with dates in years; NULL if they are drawn as groups
    TickStyle ticks;
} Curve;

// The first has only the names to go by. The second takes numbers as groups if the variable does.
// The caller frees the positions.
Curve curve_of_names(const Names *levels);
Curve curve_of_variable(const Variable *by);

// What the axis of some effects must hold. {0} is a start, since the axis always shows 0.
typedef struct {
    Range estimates, lows, highs;
} EffectExtent;

// Each value may be NaN.
void effect_extent_add(EffectExtent *extent, double estimate, double low, double high);

// The interval of a level with few documents would squash the rest, so an axis of shares reaches at
// most twice as far as the estimates. An axis of differences holds every interval.
Range effect_range(EffectExtent extent, bool are_differences);

#endif
