#include "numeric/keys.h"

#include "numeric/random.h"

uint64_t *name_keys(const Names *names, uint64_t *keys, size_t known) {
    keys = reallocate(keys, names->count, sizeof *keys);
    for (size_t j = known; j < names->count; j++) {
        size_t length = names_length(names, j);
        keys[j] = length;
        for (size_t at = 0; at < length; at += sizeof(uint64_t)) {
            uint64_t piece = 0;
            memcpy(&piece, names_text(names, j) + at, smaller(sizeof piece, length - at));
            keys[j] = random_bits(keys[j], piece);
        }
    }
    return keys;
}
