#ifndef TTS_BASE_VERSION_H
#define TTS_BASE_VERSION_H

// The Makefile reads this line too.
#define TTS_VERSION "0.1.0"

#endif
