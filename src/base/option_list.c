#include "base/option_list.h"

static const char *type_of(const Option *option) {
    return option->flag     ? "flag"
           : option->count  ? "count"
           : option->real   ? "real"
           : option->bytes  ? "bytes"
           : option->choice ? "choice"
                            : "text";
}

static void end_line(const Option *option, Buffer *listing) {
    buffer_format(listing, " %s%s %.15g %.15g %s\n", type_of(option),
                  option->or_auto ? "+auto" : "", option->least, option->most,
                  option->argument ? option->argument : "-");
}

void list_option(const char *tool, const Option *option, Buffer *listing) {
    if (option->name) {
        buffer_format(listing, "%s --%s", tool, option->name);
        end_line(option, listing);
    }
    if (option->letter) {
        buffer_format(listing, "%s -%c", tool, option->letter);
        end_line(option, listing);
    }
}

static Option option_of_type(const char *type) {
    static union {
        bool flag;
        size_t count;
        double real;
        uint64_t bytes;
        int choice;
        const char *text;
    } scratch;
    return !strcmp(type, "flag")     ? (Option){.flag = &scratch.flag}
           : !strcmp(type, "count")  ? (Option){.count = &scratch.count}
           : !strcmp(type, "real")   ? (Option){.real = &scratch.real}
           : !strcmp(type, "bytes")  ? (Option){.bytes = &scratch.bytes}
           : !strcmp(type, "choice") ? (Option){.choice = &scratch.choice}
                                     : (Option){.text = &scratch.text};
}

ListedOption read_listed_option(char *line) {
    ListedOption listed;
    listed.tool = strsep(&line, " ");
    listed.spelled = strsep(&line, " ");
    char *type = strsep(&line, " ");
    listed.option = option_of_type(strsep(&type, "+"));
    listed.option.or_auto = type != NULL;
    listed.option.least = strtod(line, &line);
    listed.option.most = strtod(line, &line);
    listed.option.argument = line + 1;
    return listed;
}
