// The plots of tts-plot. A table's header tells which of them draws it.
#ifndef TTS_PLOT_PLOT_H
#define TTS_PLOT_PLOT_H

#include "format/table_reader.h"
#include "plot/drawing/picture.h"
#include "plot/grouping.h"
#include "plot/input_table.h"

#define USUAL_COORDINATE SIZE_MAX

typedef struct {
    size_t x, y;   // coordinates, from 1; `y` may be 0 for the frequency, or USUAL_COORDINATE
    size_t labels; // how many outlying words to name
    bool is_whole; // the frame holds the farthest points too
    const char *vertices; // as choose_vertices takes them, or NULL for the cloud's own
    Names topics;         // of the run that the cloud is in, or none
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
    const Invocation *call;
} PlotPlan;

// `path` is a table or a run folder.
void plot_table(const char *path, const PlotPlan *plan, Picture *picture);

// The plots themselves. Except for a cloud, the table's current row is its header.
void plot_cloud(TableReader *table, CloudView view, Picture *picture);
void plot_scree(TableReader *table, Picture *picture);
void plot_flow(TableReader *table, Picture *picture);
void plot_sweep(TableReader *table, Picture *picture);
void plot_effects(TableReader *table, const TopicTitles *titles, Picture *picture);
void plot_word_table(TableReader *table, size_t most, Picture *picture);
void plot_topics(const char *path, size_t most, int ranking, Picture *picture);
void plot_structure(const char *path, const Grouping *grouping, const TopicTitles *titles,
                    Picture *picture);

#endif
