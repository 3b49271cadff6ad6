// Tells the files that a fit left in a run folder from a user's files of the same names.
#ifndef TTS_PIPELINE_OWNERSHIP_H
#define TTS_PIPELINE_OWNERSHIP_H

#include <stdbool.h>

typedef struct {
    const char *name;
    const char *marks[2]; // one of these begins a line near the start of the file
    bool is_for_report;   // --no-report leaves it out
} RunFile;

// Every file of a run folder, and then {0}.
extern const RunFile RUN_FILES[];

bool is_run_file_name(const char *name);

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
void vouch_for_unmarked(const char *folder);

#endif
