#include "pipeline/ownership.h"

#include <dirent.h>
#include <fnmatch.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

#include "base/options.h"
#include "base/path.h"
#include "format/kind.h"
#include "format/run_folder.h"
#include "pipeline/files.h"
#include "pipeline/plan.h"
#include "pipeline/pool.h"

enum { MARK_WITHIN = 1 << 16 };

// The script comes first, so that a run killed as it moves its files leaves none unaccounted for.
const RunFile RUN_FILES[] = {
    {RUN_SCRIPT, .marks = {SCRIPT_HEAD}},
    {RUN_COUNTS, .marks = {COUNTS_MAGIC}},
    {RUN_METADATA, .occasion = OPTIONAL},
    {RUN_CLOUD, {"# kind: cloud\n"}, OF_FIT},
    {RUN_TOPICS, {"# kind: topics\n"}, OF_FIT},
    {RUN_WEIGHTS, {"# kind: weights\n"}, OF_FIT},
    {RUN_TOP_WORDS, {"topic\tshare\twords", "topic\trank\tword\t"}, OF_FIT},
    {RUN_SCREE, {"k\teigenvalue\tsingular"}, OF_REPORT},
    {RUN_REPORT, {"<link rel=\"icon\" href=\"data:,\">\n<title>Topics</title>\n"}, OF_REPORT},
    {RUN_SWEEP, {"k\tperplexity\tcoherence\tstability\n"}, OF_SWEEP},
    {RUN_ALIGNMENT, {"kind\tK\ttopic\tto_K\t"}, OF_SWEEP},
    {RUN_SWEEP_PLOT, {"<svg"}, OF_SWEEP},
    {RUN_ALIGNMENT_PLOT, {"<svg"}, OF_SWEEP},
    {RUN_WARNINGS, .marks = {"tts-"}},
    {0}};
static const RunFile *const SCRIPT = &RUN_FILES[0];

const RunFile *run_file_named(const char *name) {
    const RunFile *file = RUN_FILES;
    while (file->name && strcmp(file->name, name) != 0)
        file++;
    return file->name ? file : NULL;
}

bool is_sweep_folder_name(const char *name) {
    return *name == 'k' && name[1] && !name[1 + strspn(name + 1, "0123456789")];
}

bool holds_only_run_files(const char *folder) {
    DIR *listing = opendir(folder);
    if (!listing)
        return false;
    bool only = true;
    for (struct dirent *entry; (entry = readdir(listing));) {
        const char *name = entry->d_name;
        only &= choice_position(".|..|.lock", name) >= 0 || run_file_named(name) ||
                (is_sweep_folder_name(name) && has_our_script(pooled("%s/%s", folder, name)));
    }
    closedir(listing);
    return only;
}

// tts-fit writes it itself, so no script names it.
static bool is_log(const RunFile *file) {
    return strcmp(file->name, RUN_WARNINGS) == 0;
}

static bool bears_mark(const char *path, const RunFile *file) {
    struct stat status;
    if (lstat(path, &status) != 0 || !S_ISREG(status.st_mode))
        return false;
    Buffer start = {0};
    bool found = read_start(path, MARK_WITHIN, &start) && !start.size && is_log(file);
    const char *text = buffer_text(&start);
    for (size_t i = 0; i < COUNT_OF(file->marks) && file->marks[i]; i++)
        found |= strncmp(text, file->marks[i], strlen(file->marks[i])) == 0 ||
                 strstr(text, pooled("\n%s", file->marks[i]));
    buffer_free(&start);
    return found;
}

bool has_our_script(const char *folder) {
    return bears_mark(pooled("%s/" RUN_SCRIPT, folder), SCRIPT);
}

// Whether a user has added lines of their own to a script of ours.
static bool was_added_to(const char *script) {
    if (strncmp(script, SCRIPT_HEAD, strlen(SCRIPT_HEAD)) != 0)
        return true;
    for (char *rest = pooled("%s", script + strlen(SCRIPT_HEAD)), *line;
         (line = strsep(&rest, "\n"));)
        if (*line && !(strstr(line, "tts-") && strstr(line, " -o ")) &&
            fnmatch("cat * >*.gz", line, 0) && fnmatch("PATH=*:$PATH", line, 0) &&
            fnmatch("# * has the CRC-32 *", line, 0) && fnmatch("mkdir -p k[0-9]*", line, 0) &&
            fnmatch("[lc][np] -f counts.gz *k[0-9]*", line, 0) &&
            fnmatch("(cd k* && cat * >*.gz)", line, 0))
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

void vouch_for(const char *folder, const char *path, const RunFile *file) {
    append_text(pooled("%s/" RUN_SCRIPT, folder), voucher(path, file));
}

void vouch_for_unmarked(const char *folder) {
    for (const RunFile *file = RUN_FILES; file->name; file++) {
        const char *path = pooled("%s/%s", folder, file->name);
        if (access(path, F_OK) == 0 && !bears_mark(path, file))
            vouch_for(folder, path, file);
    }
}

// The steps of a sweep's folders are in parentheses, and their files are not this folder's.
static bool names_as_output(const char *script, const char *name) {
    for (char *rest = pooled("%s", script), *line; (line = strsep(&rest, "\n"));)
        if (*line != '(' && (!fnmatch(pooled("* -o %s", name), line, 0) ||
                             !fnmatch(pooled("cat * >%s", name), line, 0) ||
                             strstr(line, pooled("-out %s ", name))))
            return true;
    return false;
}

bool is_of_sweep(const char *top, const char *folder) {
    Buffer whole = {0}, own = {0};
    read_start(pooled("%s/" RUN_SCRIPT, top), SIZE_MAX, &whole);
    read_start(pooled("%s/" RUN_SCRIPT, folder), SIZE_MAX, &own);
    bool is_part = has_our_script(top) && has_our_script(folder) &&
                   strstr(buffer_text(&whole), pooled("\n(cd %s && ", base_name(folder)));
    for (char *rest = buffer_text(&own), *line; is_part && (line = strsep(&rest, "\n"));)
        is_part = *line == '#' || strstr(buffer_text(&whole), line);
    buffer_free(&whole);
    buffer_free(&own);
    return is_part;
}

Maker maker_of(const char *folder, const RunFile *file) {
    const char *path = pooled("%s/%s", folder, file->name);
    struct stat status;
    if (lstat(path, &status) != 0)
        return FILE_ABSENT;
    if (!S_ISREG(status.st_mode) || !has_our_script(folder))
        return FILE_FOREIGN;
    Buffer script = {0};
    read_start(pooled("%s/" RUN_SCRIPT, folder), SIZE_MAX, &script);
    const char *text = buffer_text(&script);
    Maker maker = FILE_FOREIGN;
    if (file == SCRIPT)
        maker = was_added_to(text) ? FILE_FOREIGN : FILE_BY_FIT;
    else if (bears_mark(path, file))
        maker = is_log(file) || names_as_output(text, file->name) ? FILE_BY_FIT : FILE_BY_STAGE;
    else if (strstr(text, pooled("\n# %s has", file->name)) && strstr(text, voucher(path, file)))
        maker = FILE_BY_FIT;
    buffer_free(&script);
    return maker;
}
