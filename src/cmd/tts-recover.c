#include "base/error.h"
#include "base/options.h"
#include "estimate/recover/recover.h"

enum { DIGITS = 10 };

int main(int argc, char **argv) {
    const char *vertices = NULL;
    const Option options[] = {{"vertices", 0, "FILE",
                               "take the K vertices from FILE: rows of a cloud, or of K-1 numbers",
                               .text = &vertices, .fallback = "the cloud's own"},
                              {0}};
    const Tool tool = {"tts-recover",
                       "[CLOUD]",
                       "Read the topics off a cloud and its vertices.",
                       "tts-vertex cloud.tsv.gz | tts-recover -o topics.tsv.gz",
                       .options = options,
                       .most_operands = 1};
    Invocation call = parse_command_line(&tool, argc, argv);
    require_distinct_input(&call, "--vertices", vertices);
    Output *output = output_open(call.output, OUTPUT_TABLE, call.plain);

    Cloud cloud = cloud_read(call.inputs.items[0]);
    size_t K = cloud_topic_count(&cloud);
    if (vertices)
        cloud_read_vertices(&cloud, vertices);
    if (cloud.vertices.rows != K)
        fail("the cloud has %zu vertices and needs %zu; pipe it through tts-vertex, or give "
             "--vertices",
             cloud.vertices.rows, K);
    Topics topics = recover_topics(&cloud);
    metadata_inherit(&topics.history, &cloud.metadata);
    metadata_add(&topics.history, "command", call.command);
    note("%zu topic%s over %zu words", K, plural(K), topics.words.count);
    topics_write(&topics, DIGITS, output);
    output_close(output);

    topics_free(&topics);
    cloud_free(&cloud);
    invocation_free(&call);
    return 0;
}
