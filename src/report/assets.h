// The page's own files, which the build embeds.
#ifndef TTS_REPORT_ASSETS_H
#define TTS_REPORT_ASSETS_H

extern const unsigned char REPORT_PAGE[], REPORT_STYLE[], REPORT_SCRIPT[];

#endif
