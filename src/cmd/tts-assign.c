#include "analyse/assign.h"
#include "base/error.h"
#include "base/path.h"
#include "base/threads.h"
#include "format/run_folder.h"
#include "format/topics.h"
#include "text/like.h"

// Of the options for text, those from --encoding on, which say how a file is laid out.
static const Option *layout_options(TextOptions *text) {
    const Option *option = text_option_table(text);
    while (option->text != &text->encoding)
        option++;
    return option;
}

int main(int argc, char **argv) {
    TextOptions text = {0};
    const char *only = NULL;
    const Option options[] = {{"only", 0, "TOPIC", "print only this topic's lines, as they came",
                               .text = &only, .fallback = "every line, with its topic"},
                              {.group = layout_options(&text)},
                              {0}};
    const Tool tool = {"tts-assign", "RUN [TEXT]...",
                       "Print each line after its heaviest topic, that topic's weight, and the "
                       "gain, which is low where no topic explains the line.",
                       "tail -f log | tts-assign run", .options = options};
    Invocation call = parse_command_line(&tool, argc, argv);
    text.like.run = take_first_operand(&call);
    if (!is_folder(text.like.run))
        fail_usage("the first argument must be the run folder of a fit, which says how to read "
                   "the lines");
    warn_if_given(&call, "--id-column", "by tts-assign, which prints each line whole");
    const char *run = text.like.run;
    free(file_or_in_run(run, RUN_TOPICS)); // so that its error always comes first
    Topics topics;
    // Reading the run's two large files is most of the time to start.
#pragma omp parallel sections num_threads(thread_count() > 1 ? 2 : 1)
    {
#pragma omp section
        topics = topics_read(run);
#pragma omp section
        follow_run(&text, &call, text_option_table(&text));
    }

    Output *output = output_open(call.output, OUTPUT_REPORT, call.plain);
    assign_topics(&call.inputs, &text, &topics, only, output);
    output_close(output);

    topics_free(&topics);
    text_options_free(&text);
    invocation_free(&call);
    return 0;
}
