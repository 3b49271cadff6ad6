#include "estimate/vertex.h"

#include "base/error.h"
#include "estimate/recover.h"
#include "numeric/simplex.h"
#include "numeric/vector.h"

static Matrix corners_by_projection(const Matrix *points) {
    size_t K = points->columns + 1;
    uint32_t *chosen = allocate(K, sizeof *chosen);
    size_t found = successive_projection(points, chosen);
    if (found < K)
        fail("the cloud is flat: its %zu points span only %zu of the %zu corners needed; try a "
             "smaller -k in tts-spectral",
             points->rows, found, K);
    Matrix corners = matrix_of_rows(points, chosen, K);
    free(chosen);
    return corners;
}

static double *order_by_share(Cloud *cloud) {
    size_t K = cloud->vertices.rows;
    Matrix pi = word_shares(cloud), shares = {K, 1, topic_shares(cloud, &pi)};
    uint32_t *order = order_by_falling(shares.values, K);
    matrix_keep_rows(&cloud->vertices, order, K);
    matrix_keep_rows(&shares, order, K);
    matrix_free(&pi);
    free(order);
    return shares.values;
}

double *hunt_vertices(Cloud *cloud) {
    matrix_free(&cloud->vertices);
    cloud->vertices = corners_by_projection(&cloud->points);
    return order_by_share(cloud);
}

size_t nearest_word(const Cloud *cloud, size_t vertex) {
    size_t nearest = 0, size = cloud->points.columns;
    const double *corner = matrix_row(&cloud->vertices, vertex);
    double least = squared_distance(cloud->points.values, corner, size);
    for (size_t j = 1; j < cloud->points.rows; j++) {
        double distance = squared_distance(matrix_row(&cloud->points, j), corner, size);
        if (distance >= least)
            continue;
        least = distance;
        nearest = j;
    }
    return nearest;
}
