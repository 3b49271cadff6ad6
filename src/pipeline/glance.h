// What the start of a file shows without being parsed.
#ifndef TTS_PIPELINE_GLANCE_H
#define TTS_PIPELINE_GLANCE_H

typedef enum {
    LOOKS_UNCLEAR,
    LOOKS_EMPTY,
    LOOKS_COUNTS, // it declares itself to be counts of ours
    LOOKS_WORDS   // it is plain text, with too few numbers to be a matrix
} Glance;

// Anything but a regular file is left unread, and is unclear.
Glance glance_at(const char *path);

#endif
