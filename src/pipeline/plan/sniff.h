// Tells what a file is from its first bytes, without parsing it.
#ifndef TTS_PIPELINE_PLAN_SNIFF_H
#define TTS_PIPELINE_PLAN_SNIFF_H

typedef enum {
    LOOKS_UNCLEAR,
    LOOKS_EMPTY,
    LOOKS_COUNTS, // it declares itself to be counts of ours
    LOOKS_WORDS   // it is plain text, with too few numbers to be a matrix
} Appearance;

// Anything but a regular file is left unread, and is unclear.
Appearance sniff_input(const char *path);

#endif
