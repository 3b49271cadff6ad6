// The recipe: which stages make a fit, in what order, and with what options. It only adds steps to
// a plan, and runs nothing.
#ifndef TTS_PIPELINE_PLAN_RECIPE_H
#define TTS_PIPELINE_PLAN_RECIPE_H

#include "pipeline/plan/request.h"
#include "pipeline/plan/steps.h"

// Appends a line for each row of the options that tts-fit adds: its name, and the options.
void describe_recipe(Buffer *text);

// Appends a stage with the options that tts-fit adds and then the user's, which therefore win.
Stage *add_recipe_stage(Step *step, const Request *request, const char *tool);

typedef enum { INPUT_TEXT, INPUT_MATRIX, INPUT_COUNTS, INPUT_KINDS } InputKind;

typedef struct {
    TextList paths; // as the stages are to name them
    InputKind *kinds;
    const char *stdin_file; // the file that stands for "-" among the paths, or NULL

    // Whether the table of --meta, or of --labels, is the one that the texts come from.
    bool meta_is_input, labels_are_input;
    bool meta_lacks_column; // that an option names, and that the inputs may have
    // Either table may go by ids that only the texts' own columns have, so the stages
    // need it joined with those.
    bool may_share_ids;
} Inputs;

// Whether the inputs may say something of their documents: in a matrix, in the other columns of a
// table of texts, or by being several.
bool inputs_may_bring_metadata(const Request *request, const Inputs *inputs);

// Keeps --meta-key and --meta-sheet from a stage that does not read the user's table, and
// --meta-type too from one that reads no metadata at all.
void withhold_metadata_options(Routing *routing, const char *tool, bool reads_none);

// The files that reading the inputs leaves in the work folder, besides counts.gz.
typedef struct {
    const char *unfiltered; // the counts before any document was dropped
    const char *meta;       // what becomes meta.tsv, or NULL
    const char *labels;     // those of --labels, under the documents' names; or NULL
    TextList shards;        // the counts in parts, for the ranks
    bool shards_are_inputs; // each shard is one input, so they hold the documents in input order
    // How many documents each shard has. It is NULL unless the ranks can find the weights of each
    // shard apart, which is known only once the inputs have been read.
    uint64_t *shard_sizes;
} CorpusFiles;

// Plans the steps from the inputs to counts.gz. It also decides which stages get those options that
// depend on the kind of input.
CorpusFiles plan_reading(Plan *plan, Request *request, const Inputs *inputs);
void corpus_files_free(CorpusFiles *corpus);

// Plans the steps from there on, for one K.
void plan_fitting(Plan *plan, const Request *request, const CorpusFiles *corpus);

// Two parts of that, for --refits. The first comes after the cloud, and its last step is left for
// refinement to be piped onto. The second comes after the topics.
void plan_consensus(Plan *plan, const Request *request);
void plan_stability(Plan *plan, const Request *request);

// The same as plan_fitting, for several K. Each one's folder gets a hard link to the counts, or
// else a copy.
void plan_sweep(Plan *plan, const Request *request, const CorpusFiles *corpus, bool can_link);

#endif
