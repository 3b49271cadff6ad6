// The run folder, in which tts-fit leaves a fit: the names of its files, and the rule that a folder
// stands for the file in it that a tool wants.
#ifndef TTS_FORMAT_RUN_FOLDER_H
#define TTS_FORMAT_RUN_FOLDER_H

#include "io/bytes.h"

#define RUN_COUNTS "counts.gz"
#define RUN_VOCABULARY "vocabulary.tsv.gz" // tts.mk makes it, and tts-fit does not
#define RUN_CLOUD "cloud.tsv.gz"
#define RUN_TOPICS "topics.tsv.gz"
#define RUN_WEIGHTS "weights.tsv.gz"
#define RUN_METADATA "meta.tsv"
#define RUN_TOP_WORDS "top.tsv"
#define RUN_STABILITY "stability.tsv"
#define RUN_REFITS "refits" // a folder of topics, each of a part of the documents
#define RUN_REFIT_NAME RUN_REFITS "/%zu.tsv.gz" // numbered from 1
#define MOST_REFITS 100
#define RUN_SCREE "scree.tsv"
#define RUN_REPORT "report.html"
#define RUN_SCRIPT "pipeline.sh"
#define RUN_WARNINGS "warnings.txt"
#define RUN_SWEEP "sweep.tsv"
#define RUN_SWEEP_PLOT "sweep.svg"
#define RUN_ALIGNMENT "alignment.tsv"
#define RUN_ALIGNMENT_PLOT "alignment.svg"

// All of them, with bars between.
#define RUN_FILE_NAMES                                                                             \
    RUN_COUNTS "|" RUN_VOCABULARY "|" RUN_CLOUD "|" RUN_TOPICS "|" RUN_WEIGHTS "|" RUN_METADATA    \
               "|" RUN_TOP_WORDS "|" RUN_SCREE "|" RUN_REPORT "|" RUN_SCRIPT "|" RUN_WARNINGS      \
               "|" RUN_SWEEP "|" RUN_SWEEP_PLOT "|" RUN_ALIGNMENT "|" RUN_ALIGNMENT_PLOT           \
               "|" RUN_STABILITY

// Whether a file of this name, within RUN_REFITS, is named as a refit is.
bool is_refit_name(const char *name);

// Whether the folder has a fit or a sweep in it.
bool holds_run(const char *folder);

// Stops with an error if the folder's topics and weights differ in their number of topics, or
// record different commands for making them, as when one was replaced by hand. Anything but a
// folder with both passes.
void require_one_fit(const char *folder);

// `path`, or if that is a folder, its file `name`, with an error if it has none, or if it is
// weights that are not those of the folder's topics. The caller frees the result.
char *file_or_in_run(const char *path, const char *name);

// Opens that file.
Input *open_file_or_in_run(const char *path, const char *name);

#endif
