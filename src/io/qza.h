// QIIME 2's artifacts: a zip of one folder, which has metadata.yaml and the payload in data/.
#ifndef TTS_IO_QZA_H
#define TTS_IO_QZA_H

#include "io/bytes.h"

bool is_qza(const Input *input);

// Takes the artifact over, and returns its BIOM file. Stops, and says what it holds, if it has
// none.
Input *open_qza_table(Input *artifact);

// The table at `path`, or the one inside it if it is an artifact.
Input *open_taxonomy(const char *path);

#endif
