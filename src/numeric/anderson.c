#include "numeric/anderson.h"

#include "numeric/float_rows.h"

VECTORISED void anderson_improve(Anderson *history, const float *restrict point,
                                 float *restrict result) {
    size_t width = history->width, steps = history->steps++;
    // Until there have been three steps, the present one stands in for those that are missing.
    size_t now = steps % 3, last = steps > 0 ? (steps - 1) % 3 : now,
           oldest = steps > 1 ? (steps - 2) % 3 : last;
    FOR_LANES(k, width) {
        history->results[now][k] = result[k];
        history->residuals[now][k] = result[k] - point[k];
    }
    enum { AA, AB, BB, AR, BR, PRODUCTS };
    float lanes[PRODUCTS][8] = {{0}};
    FOR_LANES(k, width) {
        float r = history->residuals[now][k], a = r - history->residuals[last][k],
              b = history->residuals[last][k] - history->residuals[oldest][k];
        lanes[AA][k - first_] += a * a;
        lanes[AB][k - first_] += a * b;
        lanes[BB][k - first_] += b * b;
        lanes[AR][k - first_] += a * r;
        lanes[BR][k - first_] += b * r;
    }
    double aa = row_sum(lanes[AA], 8) * (1 + history->ridge) + 1e-30, ab = row_sum(lanes[AB], 8),
           bb = row_sum(lanes[BB], 8) * (1 + history->ridge) + 1e-30, ar = row_sum(lanes[AR], 8),
           br = row_sum(lanes[BR], 8), inverse = 1 / (aa * bb - ab * ab);
    float of_last = (float)((ar * bb - br * ab) * inverse),
          of_oldest = (float)((br * aa - ar * ab) * inverse);
    FOR_LANES(k, width) {
        result[k] -= of_last * (result[k] - history->results[last][k]) +
                     of_oldest * (history->results[last][k] - history->results[oldest][k]);
    }
}
