// Finds files that were encoded as text: base64, uuencode and BinHex. They are known by their
// shape alone, since an attachment is often cut in parts or quoted, or has lost its line ends.
#ifndef TTS_TEXT_TOKENS_ATTACHMENTS_H
#define TTS_TEXT_TOKENS_ATTACHMENTS_H

#include "text/tokens/rewrite.h"

// Returns how many were dropped.
size_t drop_attachments(Rewrite *text);

#endif
