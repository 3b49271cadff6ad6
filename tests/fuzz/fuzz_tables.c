// Clouds, vertices, topics, weights, vocabularies, labels, lists of names and scree tables.
#include "format/cloud.h"
#include "format/topics.h"
#include "format/vocabulary.h"
#include "format/weights.h"
#include "harness.h"
#include "import/grid/name_list.h"
#include "report/sections.h"
#include "table/labels.h"

static void read_any_table(const char *path, unsigned mode) {
    Names documents = {0};
    switch (mode % 8) {
    case 0:
        cloud_read(path);
        break;
    case 1:
        choose_vertices(&(Cloud){.points.columns = mode / 8 % 3}, path);
        break;
    case 2:
        topics_read(path);
        break;
    case 3:
        weights_read(path, NULL);
        break;
    case 4:
        vocabulary_read(path, mode & 8, &(Names){0}, &(StreamHeader){0});
        break;
    case 5:
        for (unsigned i = 0; i <= mode / 8 % 8; i++)
            names_add(&documents, &"12345678"[i], 1);
        labels_for(path, NULL, mode & 64 ? "word" : NULL, &documents);
        break;
    case 6:
        read_names_for(path, NULL, mode / 8);
        break;
    default:
        add_scree(&(Buffer){0}, path, 1 + mode / 8);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    return try_reader(read_any_table, data, size);
}
