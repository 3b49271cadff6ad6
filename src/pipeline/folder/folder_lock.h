// Lets one run at a time change a run folder. The lock is a hidden file, which is there only while
// it is held.
#ifndef TTS_PIPELINE_FOLDER_FOLDER_LOCK_H
#define TTS_PIPELINE_FOLDER_FOLDER_LOCK_H

typedef struct {
    const char *path;
    int descriptor; // -1 if the folder cannot be written
} FolderLock;

// Waits for any other holder. On a file system without locks it succeeds at once.
FolderLock folder_lock(const char *folder);
void folder_unlock(FolderLock lock);

#endif
