// Takes over from an earlier run the options that say how a file is laid out, as far as they fit
// the new input: a fit of a CSV file may be given plain lines, and one of lines a folder.
#ifndef TTS_TEXT_LAYOUT_LIKE_H
#define TTS_TEXT_LAYOUT_LIKE_H

#include "text/text_options.h"

// Goes by the first input. Where that shows nothing either way, the run's options stand.
void follow_layout(TextOptions *options, Invocation *call, const Option *table);

#endif
