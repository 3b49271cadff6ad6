#include "base/options.h"
#include "estimate/vertex.h"

enum { WORDS_NAMED = 8 };

static void summarise(const Cloud *cloud) {
    size_t K = cloud->vertices.rows,
           named = log_level() == LOG_VERBOSE ? K : smaller(K, WORDS_NAMED);
    Buffer words = {0};
    for (size_t k = 0; k < named; k++)
        buffer_format(&words, " %.30s", names_text(&cloud->words, nearest_word(cloud, k)));
    note("%zu %s among %zu words, nearest to:%s%s", K, K == 1 ? "vertex" : "vertices",
         cloud->words.count, buffer_text(&words), named < K ? " ..." : "");
    buffer_free(&words);
}

int main(int argc, char **argv) {
    int method = 0;
    const Option options[] = {{"method", 0, "sp",
                               "how to find the vertices: by successive projection",
                               .choice = &method},
                              {0}};
    const Tool tool = {"tts-vertex",
                       "[CLOUD]",
                       "Find the K corners of a cloud, and add them to it as vertex rows.",
                       "tts-vertex cloud.tsv.gz | tts-recover | tts-top",
                       .options = options,
                       .most_operands = 1};
    Invocation call = parse_command_line(&tool, argc, argv);
    Output *output = output_open(call.output, OUTPUT_TABLE, call.plain);

    Cloud cloud = cloud_read(call.inputs.items[0]);
    double *shares = hunt_vertices(&cloud);
    metadata_add(&cloud.metadata, "command", call.command);
    summarise(&cloud);
    cloud_write(&cloud, shares, output);
    output_close(output);

    free(shares);
    cloud_free(&cloud);
    invocation_free(&call);
    return 0;
}
