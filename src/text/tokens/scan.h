// Finds where tokens begin and end, 64 bytes at a step.
#ifndef TTS_TEXT_TOKENS_SCAN_H
#define TTS_TEXT_TOKENS_SCAN_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "base/cpu.h"

// Tokens are runs of anything but ASCII white space; or, in prose, runs of ASCII letters, digits,
// apostrophes and bytes beyond ASCII. Finer cuts are made later, once for each distinct token.
typedef struct {
    const char *text; // 64 bytes must be readable past `end`
    size_t at, end;
    bool prose;
    CpuLevel level; // the best instructions that it may use
} Scanner;

// Stores the start and the end of up to `most` further tokens, `most` being at least 64, and
// returns how many. 0 when none is left.
size_t scan_tokens(Scanner *scanner, uint32_t *edges, size_t most);

#endif
