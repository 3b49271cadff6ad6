// The version of tts. The Makefile reads it from here too.
#ifndef TTS_BASE_VERSION_H
#define TTS_BASE_VERSION_H

#define TTS_VERSION "0.1.0"

#endif
