#include "pipeline/folder/ownership.h"

#include <dirent.h>
#include <fnmatch.h>
#include <sys/stat.h>
#include <zlib.h>

#include "base/options.h"
#include "base/path.h"
#include "format/run_folder.h"
#include "io/file_type.h"
#include "pipeline/plan/arguments.h"
#include "pipeline/plan/steps.h"
#include "pipeline/run/files.h"

enum { MARK_WITHIN = 1 << 16 }; // bytes from the start of a file

// The script comes first, so that a run killed as it moves its files leaves none unaccounted for.
static const RunFile RUN_FILES[] = {
    {RUN_SCRIPT, .marks = {SCRIPT_HEAD}},
    {RUN_COUNTS, .marks = {COUNTS_MAGIC}},
    {RUN_METADATA, .purpose = FOR_METADATA},
    {RUN_CLOUD, {"# kind: cloud\n"}, .purpose = FOR_FIT},
    {RUN_TOPICS, {"# kind: topics\n"}, .purpose = FOR_FIT},
    {RUN_WEIGHTS, {"# kind: weights\n"}, .purpose = FOR_FIT},
    {RUN_TOP_WORDS, {"topic\tshare\twords", "topic\trank\tword\t"}, .purpose = FOR_FIT},
    {RUN_STABILITY, {"topic\tstability\n"}, .purpose = FOR_REFITS},
    {RUN_SCREE, {"k\teigenvalue\tsingular"}, .purpose = FOR_REPORT},
    {RUN_REPORT,
     {"<link rel=\"icon\" href=\"data:,\">\n<title>Topics</title>\n"},
     .purpose = FOR_REPORT},
    {RUN_SWEEP, {"k\tperplexity\tcoherence\tstability\n"}, .purpose = FOR_SWEEP},
    {RUN_ALIGNMENT, {"kind\tK\ttopic\tto_K\t"}, .purpose = FOR_SWEEP},
    {RUN_SWEEP_PLOT, {"<svg"}, .purpose = FOR_SWEEP},
    {RUN_ALIGNMENT_PLOT, {"<svg"}, .purpose = FOR_SWEEP},
    {RUN_WARNINGS, .marks = {"tts-"}},
};
const size_t RUN_FILE_COUNT = COUNT_OF(RUN_FILES) + MOST_REFITS;
static const RunFile *const SCRIPT = &RUN_FILES[0];

const RunFile *run_file(size_t position) {
    static RunFile refits[MOST_REFITS];
    if (position < COUNT_OF(RUN_FILES))
        return &RUN_FILES[position];
    size_t i = position - COUNT_OF(RUN_FILES);
    if (!refits[i].name)
        refits[i] =
            (RunFile){lasting_text(RUN_REFIT_NAME, i + 1), {"# kind: topics\n"}, FOR_REFITS, i + 1};
    return &refits[i];
}

const RunFile *run_file_named(const char *name) {
    for (const RunFile *file = RUN_FILES; file < RUN_FILES + COUNT_OF(RUN_FILES); file++)
        if (strcmp(file->name, name) == 0)
            return file;
    return NULL;
}

bool is_sweep_folder_name(const char *name) {
    return *name == 'k' && name[1] && !name[1 + strspn(name + 1, "0123456789")];
}

// This file may be empty. And since tts-fit writes it itself, no script names it.
static bool is_warnings_file(const RunFile *file) {
    return strcmp(file->name, RUN_WARNINGS) == 0;
}

static bool has_mark(const char *path, const RunFile *file) {
    struct stat status;
    if (lstat(path, &status) != 0 || !S_ISREG(status.st_mode))
        return false;
    Buffer start = {0};
    bool found = read_start(path, MARK_WITHIN, &start) && !start.size && is_warnings_file(file);
    const char *text = buffer_text(&start);
    for (size_t i = 0; i < COUNT_OF(file->marks) && file->marks[i]; i++)
        found |= strncmp(text, file->marks[i], strlen(file->marks[i])) == 0 ||
                 strstr(text, lasting_text("\n%s", file->marks[i]));
    buffer_free(&start);
    return found;
}

bool has_our_script(const char *folder) {
    return has_mark(path_in(folder, RUN_SCRIPT), SCRIPT);
}

static bool holds_only_refits(const char *folder) {
    DIR *listing = opendir(folder);
    if (!listing)
        return false;
    bool only = true;
    for (struct dirent *entry; (entry = readdir(listing));)
        only &= choice_position(".|..", entry->d_name) >= 0 || is_refit_name(entry->d_name);
    closedir(listing);
    return only;
}

bool holds_only_run_files(const char *folder) {
    DIR *listing = opendir(folder);
    if (!listing)
        return false;
    bool only = true;
    for (struct dirent *entry; (entry = readdir(listing));) {
        const char *name = entry->d_name;
        only &= choice_position(".|..|" LOCK_FILE "|" FOLDER_LOCK_FILE, name) >= 0 ||
                run_file_named(name) ||
                (strcmp(name, RUN_REFITS) == 0 && holds_only_refits(path_in(folder, name))) ||
                (is_sweep_folder_name(name) && has_our_script(path_in(folder, name)));
    }
    closedir(listing);
    return only;
}

// The caller frees the result, which is empty if there is no script.
static Buffer read_script(const char *folder) {
    Buffer script = {0};
    read_start(path_in(folder, RUN_SCRIPT), SIZE_MAX, &script);
    return script;
}

bool belongs_to_sweep(const char *top, const char *folder) {
    Buffer whole = read_script(top), own = read_script(folder);
    bool is_part = has_our_script(top) && has_our_script(folder) &&
                   strstr(buffer_text(&whole), lasting_text("\n(cd %s && ", base_name(folder)));
    for (char *rest = buffer_text(&own), *line; is_part && (line = strsep(&rest, "\n"));)
        is_part = *line == '#' || strstr(buffer_text(&whole), line);
    buffer_free(&whole);
    buffer_free(&own);
    return is_part;
}

static const char *checksum_line(const char *path, const RunFile *file) {
    Buffer content = {0};
    read_start(path, SIZE_MAX, &content);
    unsigned long checksum = crc32_z(0, (const Bytef *)buffer_text(&content), content.size);
    buffer_free(&content);
    return lasting_text("# %s has the CRC-32 %08lx.\n", file->name, checksum);
}

void record_checksum(const char *folder, const char *path, const RunFile *file) {
    append_text(path_in(folder, RUN_SCRIPT), checksum_line(path, file));
}

void record_unmarked_checksums(const char *folder) {
    for (size_t i = 0; i < RUN_FILE_COUNT; i++) {
        const RunFile *file = run_file(i);
        const char *path = path_in(folder, file->name);
        if (file_exists(path) && !has_mark(path, file))
            record_checksum(folder, path, file);
    }
}

// Whether tts-fit could have written this line of a script.
static bool is_our_line(const char *line) {
    static const char *const PATTERNS[] = {"cat * >*.gz",
                                           "PATH=*:$PATH",
                                           "# * has the CRC-32 *",
                                           "mkdir -p k[0-9]*",
                                           ("mkdir -p " RUN_REFITS),
                                           ("(cd k* && mkdir -p " RUN_REFITS ")"),
                                           ("[lc][np] -f " RUN_COUNTS " *k[0-9]*"),
                                           "(cd k* && cat * >*.gz)"};
    for (size_t i = 0; i < COUNT_OF(PATTERNS); i++)
        if (fnmatch(PATTERNS[i], line, 0) == 0)
            return true;
    return !*line || (strstr(line, "tts-") && strstr(line, " -o "));
}

// Whether a user has added lines of their own to a script of ours.
static bool has_user_lines(const char *script) {
    if (strncmp(script, SCRIPT_HEAD, strlen(SCRIPT_HEAD)) != 0)
        return true;
    for (char *rest = lasting_text("%s", script + strlen(SCRIPT_HEAD)), *line;
         (line = strsep(&rest, "\n"));)
        if (!is_our_line(line))
            return true;
    return false;
}

// The steps of a sweep's folders are in parentheses, and their files are not this folder's.
static bool names_as_output(const char *script, const char *name) {
    for (char *rest = lasting_text("%s", script), *line; (line = strsep(&rest, "\n"));)
        if (*line != '(' && (!fnmatch(lasting_text("* -o %s", name), line, 0) ||
                             !fnmatch(lasting_text("cat * >%s", name), line, 0) ||
                             strstr(line, lasting_text("-out %s ", name))))
            return true;
    return false;
}

// A link may lead to the refits of another run.
static bool is_link(const char *path) {
    struct stat status;
    return lstat(path, &status) == 0 && S_ISLNK(status.st_mode);
}

FileOrigin file_origin(const char *folder, const RunFile *file) {
    const char *path = path_in(folder, file->name);
    struct stat status;
    if (lstat(path, &status) != 0)
        return FILE_ABSENT;
    if (!S_ISREG(status.st_mode) || !has_our_script(folder) ||
        (file->refit && is_link(path_in(folder, RUN_REFITS))))
        return FILE_FOREIGN;
    Buffer script = read_script(folder);
    const char *text = buffer_text(&script);
    FileOrigin origin = FILE_FOREIGN;
    if (file == SCRIPT)
        origin = has_user_lines(text) ? FILE_FOREIGN : FILE_FROM_FIT;
    else if (has_mark(path, file))
        origin = is_warnings_file(file) || names_as_output(text, file->name) ? FILE_FROM_FIT
                                                                             : FILE_FROM_STAGE;
    else if (strstr(text, lasting_text("\n# %s has", file->name)) &&
             strstr(text, checksum_line(path, file)))
        origin = FILE_FROM_FIT;
    buffer_free(&script);
    return origin;
}
