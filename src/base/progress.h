// A progress bar, drawn only on a terminal and only once the work has gone on for a while.
#ifndef TTS_BASE_PROGRESS_H
#define TTS_BASE_PROGRESS_H

// Says that `done` of `total` `units` are finished; a total of 0 is unknown. Cheap enough to call
// for every block, from one thread at a time.
void progress_show(const char *units, double done, double total);

#endif
