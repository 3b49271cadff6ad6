// The page's HTML, style and script, which the build embeds. The script is page/*.js, joined in the
// order of their names: base.js must come first, and main.js last.
#ifndef TTS_REPORT_ASSETS_H
#define TTS_REPORT_ASSETS_H

extern const unsigned char REPORT_PAGE[], REPORT_STYLE[], REPORT_SCRIPT[];

#endif
