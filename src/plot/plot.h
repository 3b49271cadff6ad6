// Draws any of our tables that has a picture. It tells the kind of table by its header.
#ifndef TTS_PLOT_PLOT_H
#define TTS_PLOT_PLOT_H

#include "format/table_reader.h"
#include "plot/grouping.h"
#include "plot/picture.h"

#define USUAL_AXIS SIZE_MAX

typedef struct {
    size_t across, up;    // coordinates, from 1; 0 is the frequency, and `up` may be USUAL_AXIS
    size_t labels;        // how many outlying words to name
    bool whole;           // fit the farthest points in too
    const char *vertices; // as choose_vertices takes them, or NULL for the cloud's own
} CloudView;

// Which file of a run folder to draw.
enum { SHOW_USUAL = -1, SHOW_CLOUD, SHOW_STRUCTURE, SHOW_WORDS, SHOW_SCREE, SHOW_SWEEP };
#define SHOW_CHOICES "cloud|structure|words|scree|sweep"

typedef struct {
    int show;
    CloudView cloud;
    const Grouping *grouping; // or NULL
    const char *topics;       // whose words name the topics, or NULL
    size_t words;             // for each topic; 0 leaves it to the kind of table
    int ranking;
} PlotPlan;

void plot_table(const char *path, const PlotPlan *plan, Picture *picture);

// Each kind's own part. A table that is not a stream has its header as its current row. `titles`
// has a name for each topic, or is empty.
void plot_cloud(TableReader *table, CloudView view, Picture *picture);
void plot_scree(TableReader *table, Picture *picture);
void plot_flow(TableReader *table, Picture *picture);
void plot_sweep(TableReader *table, Picture *picture);
void plot_effects(TableReader *table, const Names *titles, Picture *picture);
void plot_word_table(TableReader *table, size_t most, Picture *picture);
void plot_topics(const char *path, size_t most, int ranking, Picture *picture);
void plot_structure(const char *path, const Grouping *grouping, const Names *titles,
                    Picture *picture);

#endif
