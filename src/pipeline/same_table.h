// Tells whether a table of metadata is the very table that the texts come from, under any name.
#ifndef TTS_PIPELINE_SAME_TABLE_H
#define TTS_PIPELINE_SAME_TABLE_H

#include <stdbool.h>

typedef struct {
    const char *path;
    const char *sheet; // if it is a workbook; NULL for the first
} TablePlace;

// It is false for anything but two regular files, since a look would use up a pipe.
bool is_same_table(TablePlace first, TablePlace second);

#endif
