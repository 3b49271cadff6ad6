// What --like needs: how the counts of an earlier run were made, so that new input can be read in
// the same way. The options come from the command that the counts record. In a main:
//
//   Like like = like_open(run, &call);
//   like_adopt(&like, &call, options, "docs-in|layer|rank");
//   ...                                // read the input; if like.is_limited, keep only like.words
//   like_record(&like, &header);     // beside call.command, which like_adopt has replaced
//   like_free(&like);
#ifndef TTS_FORMAT_LIKE_H
#define TTS_FORMAT_LIKE_H

#include "base/names.h"
#include "base/options.h"
#include "model/stream_header.h"

typedef struct {
    const char *run;      // as the user named it
    Names words;          // of the run's counts
    bool is_limited;      // whether a vocabulary or a filter chose those words
    StreamHeader history; // its `reading` has the stop words and the phrases
    TextList command;     // the words of this tool's command in that history
    Buffer spelling;      // holds those words
} Like;

// `run` is a run folder, or counts. Stops with an error if this tool had no part in making them.
Like like_open(const char *run, const Invocation *call);
Like like_open_for(const char *tool, const char *run, const Invocation *call); // in its stead

// Options that like_adopt has set borrow from `like`, so free it last.
void like_free(Like *like);

// The last value that the run gave to the option, which is named without dashes: "" for a flag,
// and NULL if it was not given. `options` is the tool's whole table.
const char *like_value(const Like *like, const Option *options, const char *name);

// Sets each of the options in `names`, spelled "a|b|c", as the run did, unless it is given now.
// They join the call's command, so that the new counts can be a model in their turn.
void like_adopt(const Like *like, Invocation *call, const Option *options, const char *names);

// Notes in the header of the new counts that their words were limited, if they were.
void like_record(const Like *like, StreamHeader *header);

#endif
