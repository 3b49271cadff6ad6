// Renames several files so that either all of them move or none does.
#ifndef TTS_PIPELINE_FOLDER_MOVES_H
#define TTS_PIPELINE_FOLDER_MOVES_H

#include <stdbool.h>
#include <stddef.h>

// {0} is an empty list.
typedef struct {
    struct Move {
        const char *from, *to;
    } * items;
    size_t count, capacity;
} Moves;

// The paths are borrowed. Nothing may be at `to` when the move's turn comes.
void moves_add(Moves *moves, const char *from, const char *to);

// Makes the moves in their order, and frees the list. If one fails, or this process is killed,
// those before it are undone in reverse. `finish` is called in every case, by whichever process is
// left; `is_whole` is false if a move could not be undone. Returns NULL, or what went wrong.
const char *moves_make(Moves *moves, void (*finish)(const void *context, bool is_whole),
                       const void *context);

#endif
