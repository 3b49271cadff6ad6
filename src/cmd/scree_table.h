// The table of eigenvalues that tts-scree writes, and tts-spectral with --scree-out.
#ifndef TTS_CMD_SCREE_TABLE_H
#define TTS_CMD_SCREE_TABLE_H

#include "cmd/spectral_options.h"
#include "stream/output.h"

// `reader` is the one that `gram` was loaded from.
void write_scree(Output *output, const Scree *scree, Gram *gram, const SpectralOptions *options,
                 const CountsReader *reader);

#endif
