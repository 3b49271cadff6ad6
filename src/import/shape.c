#include "import/shape.h"

#include <math.h>

Shape line_shape(const Side *side, size_t line, bool trim) {
    const Side *cross = side->cross;
    double *values = line_values(side, line);
    size_t count = cross->trusted - trim;
    Shape shape = {count, values[0], values[0], values[0], .steps_by_one = true, .rises = true};
    for (size_t k = 0; k < count; k++) {
        shape.least = values[k] < shape.least ? values[k] : shape.least;
        shape.most = values[k] > shape.most ? values[k] : shape.most;
        shape.mean += values[k];
        shape.rest += cross->profiles[cross->order[k]].mass - values[k];
        shape.steps_by_one &= !k || values[k] == values[k - 1] + 1;
        shape.rises &= !k || values[k] > values[k - 1];
    }
    shape.mean /= (double)count;
    shape.rest /= (double)count;
    double own = 0, shared = 0, others = 0;
    for (size_t k = 0; k < count; k++) {
        double rest = cross->profiles[cross->order[k]].mass - values[k] - shape.rest;
        own += (values[k] - shape.mean) * (values[k] - shape.mean);
        shared += (values[k] - shape.mean) * rest;
        others += rest * rest;
    }
    shape.variance = own / (double)larger(count - 1, 1);
    bool has_one_length = own > 0 && own + 2 * shared + others < 0.02 * own;
    shape.follows_rest =
        count > 2 && (has_one_length || (count >= 6 && shared > 0.7 * sqrt(own * others)));
    free(values);
    return shape;
}
