#include "estimate/recover/recover.h"

#include <math.h>

#include "base/error.h"
#include "numeric/matrix.h"
#include "numeric/simplex.h"

Matrix word_shares(const Cloud *cloud) {
    Matrix shares;
    if (!barycentric_weights(&cloud->vertices, &cloud->points, &shares))
        fail("the %zu vertices are affinely dependent: they span no simplex; try other vertices, "
             "or a smaller K",
             cloud->vertices.rows);
    for (size_t j = 0; j < shares.rows; j++) {
        double *row = matrix_row(&shares, j);
        for (size_t k = 0; k < shares.columns; k++)
            row[k] = row[k] < 0 ? 0 : row[k];
        if (!isfinite(vector_normalise(row, shares.columns)))
            fail("the coordinates of '%.60s' are too large to compute with",
                 names_text(&cloud->words, j));
    }
    return shares;
}

double *topic_shares(const Cloud *cloud, const Matrix *word_shares) {
    size_t K = word_shares->columns;
    double *shares = allocate(K, sizeof *shares);
    for (size_t j = 0; j < word_shares->rows; j++)
        vector_add_scaled(shares, cloud->frequencies[j], matrix_row(word_shares, j), K);
    vector_normalise(shares, K);
    return shares;
}

Topics recover_topics(const Cloud *cloud) {
    Topics topics = {.probabilities = word_shares(cloud)};
    size_t K = topics.probabilities.columns;
    topics.names = default_topic_names(K);
    topics.shares = topic_shares(cloud, &topics.probabilities);
    for (size_t j = 0; j < cloud->words.count; j++) {
        names_add_from(&topics.words, &cloud->words, j);
        vector_scale(matrix_row(&topics.probabilities, j), cloud->weights[j], K);
    }
    double *sums = matrix_column_sums(&topics.probabilities);
    for (size_t k = 0; k < K; k++)
        if (!(sums[k] > 0 && isfinite(sums[k])))
            fail("no word has weight on the side of vertex %zu, so it gives no topic; try other "
                 "vertices",
                 k + 1);
    matrix_divide_columns(&topics.probabilities, sums);
    free(sums);
    return topics;
}
