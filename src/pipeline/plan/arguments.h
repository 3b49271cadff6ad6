// The words and paths that commands are made of. A plan has many short strings, which its parts
// share freely. So they have no owner, and last until the process ends.
#ifndef TTS_PIPELINE_PLAN_ARGUMENTS_H
#define TTS_PIPELINE_PLAN_ARGUMENTS_H

#include <stdbool.h>

#include "base/buffer.h"

// Formats a string that is never freed.
char *lasting_text(const char *format, ...) PRINTF_LIKE(1, 2);

const char *path_in(const char *folder, const char *name);

// A path that also holds for a process that runs in another folder.
const char *absolute_path(const char *path);

// ADD_WORDS(&list, "-k", k) appends each of its arguments.
#define ADD_WORDS(list, ...)                                                                       \
    add_words(list, (const char *[]){__VA_ARGS__}, COUNT_OF(((const char *[]){__VA_ARGS__})))
void add_words(TextList *list, const char *const *words, size_t count);

// Appends the words of `text`, which are separated by blanks.
void add_split_words(TextList *list, const char *text);

// Whether `word` is an item of a list that has commas between its items.
bool is_in_list(const char *list, const char *word);

// Takes every use of an option out of the words, together with the value that follows it.
void drop_option(TextList *words, const char *option);

// Both append shell code for bash. It stays on one line, whatever bytes a word holds.
void add_bash_word(Buffer *line, const char *word);
void add_bash_words(Buffer *line, const TextList *words);

// The same for any sh.
const char *sh_word(const char *word);
const char *sh_command(const TextList *words);

#endif
