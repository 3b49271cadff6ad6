#include "report/ruler.h"

#include <math.h>
#include <stdio.h>

enum { GAP_ACROSS = 7 * LETTER, GAP_UP = 2 * LINE, MOST_TICKS = 100 };

// Spans stay finite, and wide enough for their ticks to differ.
static const double GREATEST = 1e100, NARROWEST = 1e-9;

Ruler ruler_new(void) {
    return (Ruler){.low = HUGE_VAL, .high = -HUGE_VAL};
}

void ruler_include(Ruler *ruler, double value) {
    if (isnan(value))
        return;
    value = fmax(fmin(value, GREATEST), -GREATEST);
    ruler->low = fmin(ruler->low, value);
    ruler->high = fmax(ruler->high, value);
}

void ruler_pad(Ruler *ruler, double share) {
    if (ruler->low > ruler->high)
        ruler->low = ruler->high = 0;
    double span = ruler->high - ruler->low, size = fabs(ruler->high),
           margin = span > NARROWEST * size + 1 / GREATEST ? share * span
                    : size > 1 / GREATEST                  ? size / 20
                                                           : 1;
    ruler->low -= ruler->low == 0 ? 0 : margin;
    ruler->high += ruler->high == 0 && ruler->low < 0 ? 0 : margin;
}

double ruler_place(const Ruler *ruler, double value) {
    double share = (value - ruler->low) / (ruler->high - ruler->low);
    return ruler->from + (ruler->to - ruler->from) * fmin(fmax(share, 0), 1);
}

// The least of 1, 2, 2.5 and 5 times a power of ten that keeps the ticks `gap` pixels apart.
static double tick_step(const Ruler *ruler, double gap) {
    double ticks = fmin(fmax(fabs(ruler->to - ruler->from) / gap, 2.5), MOST_TICKS),
           rough = (ruler->high - ruler->low) / ticks, power = pow(10, floor(log10(rough))),
           factor = rough / power;
    return power * (factor <= 1 ? 1 : factor <= 2 ? 2 : factor <= 2.5 ? 2.5 : factor <= 5 ? 5 : 10);
}

static void draw_ticks(Sheet *sheet, const Ruler *ruler, Area frame, bool is_across) {
    double step = tick_step(ruler, is_across ? GAP_ACROSS : GAP_UP),
           first = ceil(ruler->low / step - NARROWEST);
    for (int i = 0; i <= MOST_TICKS && first + i <= ruler->high / step + NARROWEST; i++) {
        double value = (first + i) * step, at = ruler_place(ruler, value);
        char text[32];
        snprintf(text, sizeof text, "%.7g%s", value * (ruler->is_percent ? 100 : 1),
                 ruler->is_percent ? "%" : "");
        sheet_line(sheet,
                   is_across ? (Area){at, frame.top, at, frame.bottom}
                             : (Area){frame.left, at, frame.right, at},
                   value == 0 ? GREY : FAINT, false);
        sheet_text(sheet,
                   is_across ? (Spot){at, frame.bottom + LINE, .alignment = ALIGN_CENTRE}
                             : (Spot){frame.left - LETTER, at, .alignment = ALIGN_RIGHT},
                   text);
    }
}

void draw_ruler_across(Sheet *sheet, Ruler *ruler, Area frame) {
    ruler->from = frame.left;
    ruler->to = frame.right;
    draw_ticks(sheet, ruler, frame, true);
    sheet_line(sheet, (Area){frame.left, frame.bottom, frame.right, frame.bottom}, GREY, false);
}

void draw_ruler_up(Sheet *sheet, Ruler *ruler, Area frame) {
    ruler->from = frame.bottom;
    ruler->to = frame.top;
    draw_ticks(sheet, ruler, frame, false);
}
