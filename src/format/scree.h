// The table of eigenvalues that tts-scree writes, and tts-spectral with --scree-out. The lines
// above its header give each estimate of the number of topics.
#ifndef TTS_FORMAT_SCREE_H
#define TTS_FORMAT_SCREE_H

#include "estimate/spectral/scree.h"
#include "io/output.h"

void write_scree(Output *output, const Scree *scree);

#endif
