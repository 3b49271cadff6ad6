// Whether the kinds of the inputs go with each other, and with the options for reading.
#ifndef TTS_PIPELINE_AGREEMENT_H
#define TTS_PIPELINE_AGREEMENT_H

#include "pipeline/inputs.h"

// Whether an option tells where in the input the text lies, so that it is text whatever it seems.
bool says_how_text_lies(const Routing *routing);

// The first option given that only text can have, or NULL.
const char *text_option(const Routing *routing);

// `first` names the first input of each kind, or has NULL. Stops with an error at a disagreement.
void require_agreement(const Request *request, const char *const first[INPUT_KINDS]);

// The error for a --by that has no table.
_Noreturn void refuse_column(const char *column);

#endif
