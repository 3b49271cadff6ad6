#include "pipeline/folder/folder_lock.h"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "pipeline/folder/ownership.h"
#include "pipeline/plan/arguments.h"

// The holder that we waited for has removed its file, so the lock must be taken on a new one.
FolderLock folder_lock(const char *folder) {
    const char *path = path_in(folder, FOLDER_LOCK_FILE);
    for (;;) {
        int file = open(path, O_RDWR | O_CREAT | O_NOFOLLOW | O_CLOEXEC, 0666);
        struct stat held, named;
        if (file < 0 || flock(file, LOCK_EX) != 0 || fstat(file, &held) != 0 ||
            (stat(path, &named) == 0 && named.st_ino == held.st_ino))
            return (FolderLock){path, file};
        close(file);
    }
}

void folder_unlock(FolderLock lock) {
    if (lock.descriptor < 0)
        return;
    unlink(lock.path);
    flock(lock.descriptor, LOCK_UN); // closing is not enough if a child process shares it
    close(lock.descriptor);
}
