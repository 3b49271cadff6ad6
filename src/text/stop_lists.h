// The stop lists that are built in.
#ifndef TTS_TEXT_STOP_LISTS_H
#define TTS_TEXT_STOP_LISTS_H

typedef struct {
    const char *language, *code; // as Snowball names it, and as ISO 639-1 does
    const char *words;           // in lower case, with a space between them
} StopList;

enum { STOP_LIST_COUNT = 11 };
extern const StopList STOP_LISTS[STOP_LIST_COUNT]; // English is the first

#endif
