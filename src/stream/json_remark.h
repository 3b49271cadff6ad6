#ifndef TTS_STREAM_JSON_REMARK_H
#define TTS_STREAM_JSON_REMARK_H

#include <stdbool.h>
#include <string.h>

// Whether a line that starts so is a comment or a fence of Markdown, which may lie between records.
static inline bool starts_json_remark(const char *line) {
    return *line == '#' || strncmp(line, "//", 2) == 0 || strncmp(line, "```", 3) == 0;
}

#endif
