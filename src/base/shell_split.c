#include "base/shell_split.h"

#include "base/option_value.h"

void split_shell_words(const char *command, Buffer *spelling, TextList *words) {
    char *to = buffer_room(spelling, strlen(command));
    for (const char *at = command; *at; at += strspn(at, " ")) {
        text_list_add(words, to);
        for (bool is_quoted = false; *at && (is_quoted || *at != ' '); at++) {
            if (*at == '\'') {
                is_quoted = !is_quoted;
                continue;
            }
            at += !is_quoted && *at == '\\' && at[1];
            *to++ = *at;
        }
        *to++ = '\0';
    }
}
