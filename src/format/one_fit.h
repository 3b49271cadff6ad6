// Guards against a run folder whose topics and weights are of different fits, as when one of the
// two has been replaced by hand.
#ifndef TTS_FORMAT_ONE_FIT_H
#define TTS_FORMAT_ONE_FIT_H

// Stops with an error if the folder has both files, and they differ in their number of topics, or
// record different commands for making them. Anything but a folder passes.
void require_one_fit(const char *folder);

#endif
