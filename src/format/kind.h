// SHIM
#ifndef TTS_FORMAT_KIND_H
#define TTS_FORMAT_KIND_H

#include "io/file_type.h"
#include "io/input.h"
#include "model/topics.h"
#include "table/table_writer.h"

#endif
