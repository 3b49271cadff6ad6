// Finds the tags of HTML and XML in prose, with the comments, scripts and styles that a browser
// would not show. Other things in angle brackets, such as <stdio.h> or "a<b and c>d", are text.
#ifndef TTS_TEXT_TOKENS_HTML_TAGS_H
#define TTS_TEXT_TOKENS_HTML_TAGS_H

#include "text/tokens/rewrite.h"

// Returns how many were dropped.
size_t drop_tags(Rewrite *text);

#endif
