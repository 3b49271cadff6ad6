#include "base/help.h"

#include "base/option_value.h"

enum { HELP_COLUMN = 26, PAGE_WIDTH = 80 };

// Continues a line that already has `column` characters, and ends it.
static void add_wrapped(Buffer *help, const char *text, size_t column, size_t indent) {
    while (*text) {
        size_t word = strcspn(text, " ");
        if (column > indent && column + 1 + word > PAGE_WIDTH) {
            buffer_add_byte(help, '\n');
            column = 0;
        }
        size_t gap = column < indent ? indent - column : column > 0;
        buffer_format(help, "%*s%.*s", (int)gap, "", (int)word, text);
        column += gap + word;
        text += word + strspn(text + word, " ");
    }
    buffer_add_byte(help, '\n');
}

static void describe_option(const Option *option, Buffer *help) {
    size_t start = help->size;
    if (option->letter)
        buffer_format(help, "  -%c%s", option->letter, option->name ? ", " : "");
    if (option->name)
        buffer_format(help, "%s--%s", option->letter ? "" : "      ", option->name);
    if (option->argument)
        buffer_format(help, " %s", option->argument);
    if (help->size - start + 2 > HELP_COLUMN) {
        buffer_add_byte(help, '\n');
        start = help->size;
    }
    Buffer text = {0};
    buffer_add_text(&text, option->help);
    option_describe_default(option, &text);
    add_wrapped(help, buffer_text(&text), help->size - start, HELP_COLUMN);
    buffer_free(&text);
}

void describe_tool(const Tool *tool, const Option *options, size_t count, Buffer *help) {
    buffer_format(help, "Usage: %s [OPTION]... %s\n", tool->name, tool->operands);
    add_wrapped(help, tool->purpose, 0, 0);
    buffer_add_text(help, "\nOptions:\n");
    for (size_t i = 0; i < count; i++)
        if (!options[i].passed)
            describe_option(&options[i], help);
    if (tool->more_help)
        buffer_format(help, "\n%s", tool->more_help);
    buffer_format(help, "\nExample:\n  %s\n\nSee %s(1) and tts(7).\n", tool->example, tool->name);
}
