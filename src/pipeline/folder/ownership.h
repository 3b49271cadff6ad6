// Tells the files that a fit left in a run folder from a user's files of the same names.
#ifndef TTS_PIPELINE_FOLDER_OWNERSHIP_H
#define TTS_PIPELINE_FOLDER_OWNERSHIP_H

#include <stdbool.h>
#include <stddef.h>

// The file in a work folder that its run keeps locked.
#define LOCK_FILE ".lock"

// The file in a run folder that a run keeps locked while it moves its files in.
#define FOLDER_LOCK_FILE ".tts-fit.lock"

// Which runs make a file.
typedef enum {
    FOR_EVERY_RUN,
    FOR_FIT,
    FOR_REPORT,
    FOR_SWEEP,
    FOR_METADATA,
    FOR_REFITS
} FilePurpose;

typedef struct {
    const char *name;
    const char *marks[2]; // in a file of ours, one of these begins a line near the start
    FilePurpose purpose;
    size_t refit; // the number of the refit that it holds, or 0
} RunFile;

// Every file that tts-fit may put in a run folder, for a `position` below the count. The script is
// the first.
const RunFile *run_file(size_t position);
extern const size_t RUN_FILE_COUNT;

const RunFile *run_file_named(const char *name); // or NULL

// Whether the name is that of a sweep's folder for one K.
bool is_sweep_folder_name(const char *name);

// Whether the folder has a pipeline.sh that begins as those of tts-fit do.
bool has_our_script(const char *folder);

// Whether the folder holds nothing but run files, refits and the folders of a sweep.
bool holds_only_run_files(const char *folder);

// Whether `folder` lies in the sweep `top`, and its script is a part of the sweep's.
bool belongs_to_sweep(const char *top, const char *folder);

// Some files have no mark: meta.tsv, and whatever a replacement for a stage may write. This records
// the checksum of each such file in the folder's pipeline.sh. The next run then knows the file as
// ours, unless it has been edited.
void record_unmarked_checksums(const char *folder);

// The same for one file, whose content is at `path`.
void record_checksum(const char *folder, const char *path, const RunFile *file);

typedef enum {
    FILE_ABSENT,
    FILE_FOREIGN,    // nothing shows that it is ours
    FILE_FROM_STAGE, // a stage wrote it into a run folder, but not as part of the recorded run
    FILE_FROM_FIT    // the run that the folder's pipeline.sh records wrote it
} FileOrigin;

FileOrigin file_origin(const char *folder, const RunFile *file);

#endif
