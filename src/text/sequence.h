// The words of some documents in the order of the text, as finding phrases needs them.
#ifndef TTS_TEXT_SEQUENCE_H
#define TTS_TEXT_SEQUENCE_H

#include <stddef.h>
#include <stdint.h>

// Any lesser item is the number of a word. A break is punctuation, or something dropped.
#define SEQUENCE_BREAK (UINT32_MAX - 1)
#define DOCUMENT_END UINT32_MAX

// {0} is empty. The last item is a DOCUMENT_END.
typedef struct {
    uint32_t *items;
    size_t count, capacity;
} Sequence;

#endif
