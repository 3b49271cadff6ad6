// By default GSL aborts at an error, as when it runs out of memory.
#ifndef TTS_NUMERIC_GSL_ERRORS_H
#define TTS_NUMERIC_GSL_ERRORS_H

// Makes GSL's errors ordinary failures of the tool. Call it before GSL, from any thread.
void catch_gsl_errors(void);

#endif
