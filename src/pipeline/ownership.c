#include "pipeline/ownership.h"

#include <fnmatch.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

#include "pipeline/files.h"
#include "pipeline/plan.h"
#include "pipeline/pool.h"
#include "stream/kind.h"

enum { MARK_WITHIN = 1 << 16 };

// The script comes first, so that a run killed as it moves its files leaves none unaccounted for.
const RunFile RUN_FILES[] = {
    {"pipeline.sh", .marks = {SCRIPT_HEAD}},
    {"counts.gz", .marks = {COUNTS_MAGIC}},
    {"cloud.tsv.gz", .marks = {"# kind: cloud\n"}},
    {"topics.tsv.gz", .marks = {"# kind: topics\n"}},
    {"weights.tsv.gz", .marks = {"# kind: weights\n"}},
    {"top.tsv", .marks = {"topic\tshare\twords", "topic\trank\tword\t"}},
    {"scree.tsv", .marks = {"k\teigenvalue\tsingular"}, .is_for_report = true},
    {"report.html", .marks = {"<link rel=\"icon\" href=\"data:,\">\n<title>Topics</title>\n"},
     .is_for_report = true},
    {"warnings.txt", .marks = {"tts-"}},
    {0}};
static const RunFile *const SCRIPT = &RUN_FILES[0];

bool is_run_file_name(const char *name) {
    const RunFile *file = RUN_FILES;
    while (file->name && strcmp(file->name, name) != 0)
        file++;
    return file->name != NULL;
}

static bool bears_mark(const char *path, const RunFile *file) {
    struct stat status;
    if (lstat(path, &status) != 0 || !S_ISREG(status.st_mode))
        return false;
    Buffer start = {0};
    bool found = read_start(path, MARK_WITHIN, &start) && !start.size &&
                 strcmp(file->name, "warnings.txt") == 0;
    const char *text = buffer_text(&start);
    for (size_t i = 0; i < COUNT_OF(file->marks) && file->marks[i]; i++)
        found |= strncmp(text, file->marks[i], strlen(file->marks[i])) == 0 ||
                 strstr(text, pooled("\n%s", file->marks[i]));
    buffer_free(&start);
    return found;
}

bool has_our_script(const char *folder) {
    return bears_mark(pooled("%s/pipeline.sh", folder), SCRIPT);
}

// Whether a user has added lines of their own to a script of ours.
static bool was_added_to(const char *script) {
    if (strncmp(script, SCRIPT_HEAD, strlen(SCRIPT_HEAD)) != 0)
        return true;
    for (char *rest = pooled("%s", script + strlen(SCRIPT_HEAD)), *line;
         (line = strsep(&rest, "\n"));)
        if (*line && !(strstr(line, "tts-") && strstr(line, " -o ")) &&
            fnmatch("cat * >*.gz", line, 0) && fnmatch("PATH=*:$PATH", line, 0) &&
            fnmatch("# * has the CRC-32 *", line, 0))
            return true;
    return false;
}

static const char *voucher(const char *path, const RunFile *file) {
    Buffer content = {0};
    read_start(path, SIZE_MAX, &content);
    unsigned long checksum = crc32_z(0, (const Bytef *)buffer_text(&content), content.size);
    buffer_free(&content);
    return pooled("# %s has the CRC-32 %08lx.\n", file->name, checksum);
}

void vouch_for_unmarked(const char *folder) {
    for (const RunFile *file = RUN_FILES; file->name; file++) {
        const char *path = pooled("%s/%s", folder, file->name);
        if (access(path, F_OK) == 0 && !bears_mark(path, file))
            append_text(pooled("%s/pipeline.sh", folder), voucher(path, file));
    }
}

Maker maker_of(const char *folder, const RunFile *file) {
    const char *path = pooled("%s/%s", folder, file->name);
    struct stat status;
    if (lstat(path, &status) != 0)
        return FILE_ABSENT;
    if (!S_ISREG(status.st_mode) || !has_our_script(folder))
        return FILE_FOREIGN;
    Buffer script = {0};
    read_start(pooled("%s/pipeline.sh", folder), SIZE_MAX, &script);
    const char *text = buffer_text(&script);
    Maker maker = FILE_FOREIGN;
    if (file == SCRIPT)
        maker = was_added_to(text) ? FILE_FOREIGN : FILE_BY_FIT;
    else if (bears_mark(path, file))
        maker = strstr(text, pooled(" -o %s\n", file->name)) ? FILE_BY_FIT : FILE_BY_STAGE;
    else if (strstr(text, pooled("\n# %s has", file->name)) && strstr(text, voucher(path, file)))
        maker = FILE_BY_FIT;
    buffer_free(&script);
    return maker;
}
