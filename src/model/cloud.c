#include "model/cloud.h"

static double *reordered(double *values, const uint32_t *order, size_t count) {
    Matrix column = {count, 1, values};
    matrix_keep_rows(&column, order, count);
    return column.values;
}

void cloud_sort(Cloud *cloud) {
    size_t count = cloud->words.count;
    uint32_t *order = names_ranked(&cloud->words, cloud->frequencies);
    size_t in_place = 0;
    while (in_place < count && order[in_place] == in_place)
        in_place++;
    if (in_place == count) {
        free(order);
        return;
    }
    Names sorted = {0};
    for (size_t i = 0; i < count; i++)
        names_add_from(&sorted, &cloud->words, order[i]);
    names_free(&cloud->words);
    cloud->words = sorted;
    cloud->frequencies = reordered(cloud->frequencies, order, count);
    cloud->weights = reordered(cloud->weights, order, count);
    matrix_keep_rows(&cloud->points, order, count);
    free(order);
}

void cloud_free(Cloud *cloud) {
    names_free(&cloud->words);
    free(cloud->frequencies);
    free(cloud->weights);
    matrix_free(&cloud->points);
    matrix_free(&cloud->vertices);
    stream_header_free(&cloud->header);
}
