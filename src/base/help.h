// The text of --help.
#ifndef TTS_BASE_HELP_H
#define TTS_BASE_HELP_H

#include "base/buffer.h"
#include "base/option_table.h"

// `options` is the whole table, its groups already spliced in.
void describe_tool(const Tool *tool, const Option *options, size_t count, Buffer *help);

#endif
