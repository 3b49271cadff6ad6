// Topics that come from elsewhere, such as reference cell types or mutational signatures: any table
// with the words in its first column, and a column of counts or proportions for each topic.
#ifndef TTS_FORMAT_PROFILES_H
#define TTS_FORMAT_PROFILES_H

#include "model/topics.h"

// Reads such a table, or whatever topics_read does. Each column is scaled to sum to 1.
Topics profiles_read(const char *path);

#endif
