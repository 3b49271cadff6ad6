#include "text/folder.h"

#include <errno.h>
#include <fts.h>
#include <sys/stat.h>

#include "base/error.h"

static int by_name(const FTSENT **a, const FTSENT **b) {
    return strcmp((*a)->fts_name, (*b)->fts_name);
}

void list_files(const char *folder, Buffer *paths) {
    FTS *walk = fts_open((char *[]){(char *)folder, NULL}, FTS_LOGICAL, by_name);
    if (!walk)
        fail("cannot open %s: %s", folder, strerror(errno));
    size_t before = paths->size;
    for (FTSENT *entry; (entry = fts_read(walk));) {
        int kind = entry->fts_info;
        if (entry->fts_level > 0 && entry->fts_name[0] == '.')
            fts_set(walk, entry, FTS_SKIP);
        else if (kind == FTS_F)
            buffer_add(paths, entry->fts_path, strlen(entry->fts_path) + 1);
        else if (kind == FTS_DNR || kind == FTS_ERR || kind == FTS_NS || kind == FTS_SLNONE)
            fail("cannot read %s: %s", entry->fts_path,
                 strerror(entry->fts_errno ? entry->fts_errno : ENOENT));
    }
    fts_close(walk);
    if (paths->size == before)
        fail("the folder %s has no files", folder);
}
