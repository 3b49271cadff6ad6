#include "base/shell.h"

void add_shell_word(Buffer *line, const char *word) {
    static const char safe[] =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789%+,-./:=@_";
    if (*word && !word[strspn(word, safe)]) {
        buffer_add_text(line, word);
        return;
    }
    buffer_add_byte(line, '\'');
    for (; *word; word++)
        if (*word == '\'')
            buffer_add_text(line, "'\\''");
        else
            buffer_add_byte(line, *word);
    buffer_add_byte(line, '\'');
}
