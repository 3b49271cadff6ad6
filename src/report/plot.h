// Draws a cloud, the output of tts-scree, or that of tts-align.
#ifndef TTS_REPORT_PLOT_H
#define TTS_REPORT_PLOT_H

#include "report/picture.h"
#include "stream/table_reader.h"

#define USUAL_AXIS SIZE_MAX

typedef struct {
    size_t across, up;    // coordinates, from 1; 0 is the frequency, and `up` may be USUAL_AXIS
    size_t labels;        // how many outlying words to name
    bool whole;           // fit the farthest points in too
    const char *vertices; // as choose_vertices takes them, or NULL for the cloud's own
} CloudView;

// Tells the kind of table by its header.
void plot_table(const char *path, CloudView view, Picture *picture);

// For each kind, the rows that follow the header.
void plot_cloud(TableReader *table, CloudView view, Picture *picture);
void plot_scree(TableReader *table, Picture *picture);
void plot_flow(TableReader *table, Picture *picture);

// A number in the current row, with an error if the row is too short or has something else there.
double plotted_number(const TableReader *table, size_t column);

#endif
