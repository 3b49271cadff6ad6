// How the run was made.
#include "base/path.h"
#include "base/utf8.h"
#include "base/version.h"
#include "format/run_folder.h"
#include "report/sections.h"

enum { MOST_LINES = 60 };

static void add_line(Buffer *json, const char *line, size_t number) {
    if (number <= MOST_LINES)
        json_text(json, NULL, number < MOST_LINES ? line : "... and more", LINE_BYTES);
}

// A script's commands, without its comments and its settings.
static bool add_lines_of(Buffer *json, const char *folder, const char *name) {
    char *path = file_in(folder, name);
    if (!path)
        return false;
    Lines *lines = lines_open(input_open(path), NULL);
    Names seen = {0};
    size_t length;
    for (const char *line; (line = lines_next(lines, &length));)
        if (*line != '#' && strncmp(line, "set ", 4) != 0 &&
            names_find(&seen, line, length) == NO_NAME)
            add_line(json, line, names_add(&seen, line, length));
    names_free(&seen);
    lines_close(lines);
    free(path);
    return true;
}

void add_provenance(Buffer *json, const char *folder, const char *title, const Topics *topics) {
    title = title ? title : folder;
    Buffer mended = {0};
    utf8_mend_line(title, strlen(title), &mended);
    json_text(json, "title", buffer_text(&mended), NAME_BYTES);
    buffer_free(&mended);
    json_text(json, "version", TTS_VERSION, NAME_BYTES);
    json_open(json, "pipeline", '[');
    if (!add_lines_of(json, folder, RUN_SCRIPT))
        for (size_t i = 0; i < topics->history.count; i++)
            add_line(json, topics->history.entries[i].value, i);
    json_close(json, ']');
    json_open(json, "warnings", '[');
    add_lines_of(json, folder, RUN_WARNINGS);
    json_close(json, ']');
}
