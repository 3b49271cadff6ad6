#include "stream/history.h"

const char *command_of(const Metadata *history, const char *tool) {
    for (size_t i = 0; i < history->count; i++)
        if (strncmp(history->entries[i].value, tool, strlen(tool)) == 0)
            return history->entries[i].value;
    return "";
}
