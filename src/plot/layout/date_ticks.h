// The ticks of an axis of dates, for tts-plot and for the report alike.
#ifndef TTS_PLOT_LAYOUT_DATE_TICKS_H
#define TTS_PLOT_LAYOUT_DATE_TICKS_H

#include "plot/layout/scales.h"

typedef struct {
    Names labels;      // 2020, 2020-03 or 2020-03-31, as fine as the ticks are
    double *positions; // of each, in years
} DateTicks;

// The starts of as many round periods within `years` as can be written in so many letters. Where no
// period starts there, the one tick is the range's start.
DateTicks date_ticks(Range years, double letters);
void date_ticks_free(DateTicks *ticks);

#endif
