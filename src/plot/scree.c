// The eigenvalues, with the knee and the level of the noise. The first would dwarf the rest.
#include <stdio.h>

#include "base/error.h"
#include "plot/cells.h"
#include "plot/plot.h"

enum { NOISE_COLOUR = 5 };

void plot_scree(TableReader *table, Picture *picture) {
    Buffer values = {0}, *commands = &picture->commands;
    double last = 0, knee = 0, noise = 0;
    while (table_next(table)) {
        if (plotted_number(table, 0) <= 1)
            continue;
        last = plotted_number(table, 0);
        buffer_format(&values, "%.9g %.9g\n", last, plotted_number(table, 1));
    }
    if (last == 0)
        fail("there is no eigenvalue after the first");
    buffer_format(commands,
                  "set xlabel \"k\"; set ylabel \"eigenvalue\"; set xrange [1:%.9g]; "
                  "set key top right\n",
                  last + 1);
    if (stream_header_numbers(&table->header, "knee", &knee, 1) && knee >= 1)
        buffer_format(commands,
                      "set arrow from %g, graph 0 to %g, graph 0.95 nohead dt 2\n"
                      "set label \"knee, after %.0f\" at %g, graph 0.7 offset 2,0\n",
                      knee + 0.5, knee + 0.5, knee, knee + 0.5);
    char style[64];
    snprintf(style, sizeof style, "with %s lc rgb 0x%06x",
             picture->format == PICTURE_TEXT ? "points pt \"o\"" : "linespoints pt 7",
             palette_colour(0));
    add_layer(picture, &values, style);
    if (stream_header_numbers(&table->header, "noise", &noise, 1) && noise != 0)
        buffer_format(commands, ", %.9g title \"noise\" lc rgb 0x%06x", noise,
                      palette_colour(NOISE_COLOUR));
    buffer_format(&picture->summary, "eigenvalues 2 to %.0f", last);
}
