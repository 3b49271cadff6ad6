#include "pipeline/plan/arguments.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <unistd.h>
#include <utf8proc.h>

#include "base/error.h"
#include "base/shell.h"

char *lasting_text(const char *format, ...) {
    static TextList kept; // so that a leak checker finds them in use
    char *text;
    va_list arguments;
    va_start(arguments, format);
    int length = vasprintf(&text, format, arguments);
    va_end(arguments);
    if (length < 0)
        fail("out of memory");
    text_list_add(&kept, text);
    return text;
}

const char *path_in(const char *folder, const char *name) {
    return lasting_text("%s/%s", folder, name);
}

const char *absolute_path(const char *path) {
    if (*path == '/')
        return path;
    char *here = get_current_dir_name();
    if (!here)
        fail("cannot tell the current folder: %s", strerror(errno));
    path = path_in(here, path);
    free(here);
    return path;
}

void add_words(TextList *list, const char *const *words, size_t count) {
    for (size_t i = 0; i < count; i++)
        text_list_add(list, words[i]);
}

void add_split_words(TextList *list, const char *text) {
    for (char *rest = lasting_text("%s", text), *word; (word = strsep(&rest, " \t\n"));)
        if (*word)
            text_list_add(list, word);
}

bool is_in_list(const char *list, const char *word) {
    size_t length = strlen(word);
    for (const char *item = list;; item += strcspn(item, ",") + 1) {
        if (strcspn(item, ",") == length && strncmp(item, word, length) == 0)
            return true;
        if (!strchr(item, ','))
            return false;
    }
}

void drop_option(TextList *words, const char *option) {
    size_t kept = 0;
    for (size_t i = 0; i < words->count; i++)
        if (strcmp(words->items[i], option) == 0)
            i++;
        else
            words->items[kept++] = words->items[i];
    words->count = kept;
}

static bool is_printable(const char *word) {
    for (utf8proc_int32_t code; *word;) {
        utf8proc_ssize_t size = utf8proc_iterate((const utf8proc_uint8_t *)word, -1, &code);
        if (size < 0 || utf8proc_category(code) == UTF8PROC_CATEGORY_CC)
            return false;
        word += size;
    }
    return true;
}

// Bash reads octal escapes between $' and '.
static void add_escaped_word(Buffer *line, const char *word) {
    buffer_add_text(line, "$'");
    for (; *word; word++)
        if (*word >= ' ' && *word <= '~' && !strchr("\\'", *word))
            buffer_add_byte(line, *word);
        else
            buffer_format(line, "\\%03o", (unsigned char)*word);
    buffer_add_byte(line, '\'');
}

void add_bash_word(Buffer *line, const char *word) {
    if (is_printable(word))
        add_shell_word(line, word);
    else
        add_escaped_word(line, word);
}

void add_bash_words(Buffer *line, const TextList *words) {
    for (size_t i = 0; i < words->count; i++) {
        if (i)
            buffer_add_byte(line, ' ');
        add_bash_word(line, words->items[i]);
    }
}

const char *sh_command(const TextList *words) {
    Buffer line = {0};
    for (size_t i = 0; i < words->count; i++) {
        buffer_add_text(&line, i ? " " : "");
        add_shell_word(&line, words->items[i]);
    }
    const char *command = lasting_text("%s", buffer_text(&line));
    buffer_free(&line);
    return command;
}

const char *sh_word(const char *word) {
    return sh_command(&(TextList){&word, 1});
}
