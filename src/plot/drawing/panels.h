// Divides a sheet into panels, and draws their axes with round numbers or dates along them.
#ifndef TTS_PLOT_DRAWING_PANELS_H
#define TTS_PLOT_DRAWING_PANELS_H

#include "plot/drawing/canvas.h"

// Panels of one size, in rows.
typedef struct {
    size_t columns, rows;
} Panels;

Panels panels_for(size_t count, double width, double least_width);
Area panel_area(Panels panels, Area room, size_t number);

typedef struct {
    Range range;
    double from, to; // the pixels at which its ends lie
    TickStyle ticks;
} PlotAxis;

// An axis from left to right across an area, and one from its bottom to its top.
PlotAxis x_axis(Range range, Area area, TickStyle ticks);
PlotAxis y_axis(Range range, Area area, TickStyle ticks);

// A value beyond the range lies at its end.
double axis_pixel(const PlotAxis *axis, double value);

// Each writes the numbers outside the area, and draws faint lines through it.
void draw_x_axis(Canvas *canvas, const PlotAxis *axis, Area area);
void draw_y_axis(Canvas *canvas, const PlotAxis *axis, Area area);

// The line along the area's bottom, which draw_x_axis draws too.
void draw_baseline(Canvas *canvas, Area area);

#endif
