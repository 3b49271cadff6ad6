#include "analyse/measures/alignment.h"
#include "base/error.h"
#include "base/options.h"

int main(int argc, char **argv) {
    int method = ALIGN_AUTO;
    double epsilon = USUAL_EPSILON;
    TextList weights = {0};
    const Option options[] = {
        {"method", 0, "product|transport",
         "join topics by the documents that they share, or by moving their words",
         .choice = &method, .fallback = "product if every fit has weights"},
        {"weights", 0, "FILE",
         "the weights of each fit, in the order of the fits; a run folder has its own",
         .list = &weights},
        {"epsilon", 0, "E", "transport: the weight of the entropy", .real = &epsilon, .least = 0.01,
         .most = 100},
        {0}};
    const Tool tool = {
        "tts-align", "FIT FIT...",
        "Follow topics through fits at several K. A fit is a run folder or a file of topics.",
        "tts-align run4 run6 run8 | tts-plot -o flow.svg", .options = options};
    Invocation call = parse_command_line(&tool, argc, argv);
    size_t count = call.inputs.count;
    if (count < 2)
        fail_usage("two fits or more are needed");
    if (weights.count && weights.count != count)
        fail_usage("there are %zu fits but %zu --weights", count, weights.count);
    Output *output = output_open(call.output, OUTPUT_REPORT, call.plain);

    Fit *fits = allocate(count, sizeof *fits);
    for (size_t i = 0; i < count; i++)
        fits[i] = fit_read(call.inputs.items[i], weights.count ? weights.items[i] : NULL);
    Alignment alignment = align_fits(fits, count, method, epsilon);
    if (alignment.method == ALIGN_PRODUCT)
        warn_if_given(&call, "--epsilon", "without --method transport");
    note("%zu fits, K=%zu to %zu, by %s weights", count, fits[0].K, fits[count - 1].K,
         alignment.method == ALIGN_PRODUCT ? "product" : "transport");
    alignment_write(&alignment, output);
    output_close(output);

    alignment_free(&alignment);
    free(weights.items);
    invocation_free(&call);
    return 0;
}
