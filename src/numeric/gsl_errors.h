// Turns GSL's errors into ordinary failures of the tool. By default GSL aborts at one, as when it
// runs out of memory.
#ifndef TTS_NUMERIC_GSL_ERRORS_H
#define TTS_NUMERIC_GSL_ERRORS_H

// Call it before GSL, from any thread.
void catch_gsl_errors(void);

#endif
