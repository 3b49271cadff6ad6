// Tells the files that a fit left in a run folder from a user's files of the same names.
#ifndef TTS_PIPELINE_OWNERSHIP_H
#define TTS_PIPELINE_OWNERSHIP_H

#include <stdbool.h>

// Which runs make a file. A user's file in the way stops such a run, but for one that is OPTIONAL.
typedef enum { OF_EVERY_RUN, OF_FIT, OF_REPORT, OF_SWEEP, OPTIONAL } Occasion;

typedef struct {
    const char *name;
    const char *marks[2]; // one of these begins a line near the start of the file
    Occasion occasion;
} RunFile;

// Every file of a run folder, and then {0}.
extern const RunFile RUN_FILES[];

const RunFile *run_file_named(const char *name); // or NULL

// Whether the folder holds nothing but such files, and the folders of a sweep.
bool holds_only_run_files(const char *folder);

// Whether the name is that of a sweep's folder for one K.
bool is_sweep_folder_name(const char *name);

// Whether the folder has a pipeline.sh that begins as those of tts-fit do.
bool has_our_script(const char *folder);

typedef enum {
    FILE_ABSENT,
    FILE_FOREIGN,  // nothing shows that it is ours
    FILE_BY_STAGE, // it lies in a run folder and is a stage's output, but not of the recorded run
    FILE_BY_FIT    // it is such an output, and the folder's pipeline.sh names it
} Maker;

Maker maker_of(const char *folder, const RunFile *file);

// A replacement for a stage may write a file that bears no mark of ours. This notes the checksum
// of each such file in the folder's pipeline.sh, so that the next run still knows it.
// The same goes for meta.tsv, which has no mark, and which is the user's once it has been edited.
void vouch_for_unmarked(const char *folder);

// The same for one file, which lies at `path` for now.
void vouch_for(const char *folder, const char *path, const RunFile *file);

// Whether `folder` lies in the sweep `top`, and its script is a part of the sweep's.
bool is_of_sweep(const char *top, const char *folder);

#endif
