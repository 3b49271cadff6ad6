#include "analyse/rename/rename_table.h"
#include "base/error.h"
#include "base/path.h"
#include "pipeline/rename_run.h"

int main(int argc, char **argv) {
    NewNames wanted = {0};
    const char *match = NULL;
    const Option options[] = {
        {"names", 0, "FILE", "a table with the columns topic and name", .text = &wanted.table},
        {"name", 0, "TOPIC=NAME", "one such row; repeat it for more", .list = &wanted.pairs},
        {"match", 0, "TOPICS", "first give each topic the name of its match in this fit",
         .text = &match},
        {0}};
    const Tool tool = {"tts-rename",
                       "--names FILE [RUN, TOPICS or WEIGHTS]",
                       "Name topics, and merge those that get one name. A run gives a whole run "
                       "folder, which -o names.",
                       "tts-rename --names names.csv run -o named",
                       .options = options,
                       .most_operands = 1};
    Invocation call = parse_command_line(&tool, argc, argv);
    const char *input = call.inputs.items[0];
    if (!wanted.table && !wanted.pairs.count && !match)
        fail_usage("--names is needed: a table of topics and their names");
    require_distinct_input(&call, "--names", wanted.table);
    require_distinct_input(&call, "--match", match);
    if (is_folder(input) && !call.output)
        fail_usage("-o is needed: the folder for the renamed run, which may be %s itself", input);
    bool makes_run = is_folder(input) && strcmp(call.output, "-") != 0;
    if (makes_run && match)
        fail_usage("--match is for a table; with -o - it takes the run's topics");

    int status = 0;
    if (makes_run)
        status = rename_run(input, call.output, &wanted);
    else
        rename_table(&call, &wanted, match);

    free(wanted.pairs.items);
    invocation_free(&call);
    return status;
}
