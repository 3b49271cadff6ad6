// An axis of a panel on a sheet: where each value lies, and the round numbers along it.
#ifndef TTS_REPORT_RULER_H
#define TTS_REPORT_RULER_H

#include "report/sheet.h"

typedef struct {
    double low, high; // of the values
    double from, to;  // the pixels that they lie at
    bool is_percent;  // 0.25 is written 25%
} Ruler;

// A ruler that no value has stretched yet.
Ruler ruler_new(void);

// NaN is passed over.
void ruler_include(Ruler *ruler, double value);

// Adds a share of the span at each end, except at an end that is 0.
void ruler_pad(Ruler *ruler, double share);

double ruler_place(const Ruler *ruler, double value);

// Each lays the ruler along an edge of the frame, with its numbers outside and faint lines inside.
void draw_ruler_across(Sheet *sheet, Ruler *ruler, Area frame);
void draw_ruler_up(Sheet *sheet, Ruler *ruler, Area frame);

#endif
