// Reads the names that a user wants for topics, from a table and from the command line.
#ifndef TTS_ANALYSE_RENAME_NEW_NAMES_H
#define TTS_ANALYSE_RENAME_NEW_NAMES_H

#include "model/renaming.h"

typedef struct {
    const char *table; // a file with the columns "topic name", or NULL
    TextList pairs;    // each is TOPIC=NAME
} NewNames;

// Topics that get one name take the place of the first, and one that gets none keeps its own. Stops
// at the first row that cannot be followed. The caller frees the result's names.
Renaming read_renaming(const NewNames *wanted, const Names *topics);

// Says how many topics have new names, and which are merged.
void summarise_renaming(const Renaming *renaming, const Names *topics);

#endif
