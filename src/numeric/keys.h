// A name's key is 64 well-mixed bits that depend on its text alone. Random choices that are made by
// keys come out the same however the words are numbered, and so however the input is sharded.
#ifndef TTS_NUMERIC_KEYS_H
#define TTS_NUMERIC_KEYS_H

#include "base/names.h"

// Extends `keys`, which has those of the first `known` names, to all names. The caller frees them.
uint64_t *name_keys(const Names *names, uint64_t *keys, size_t known);

#endif
