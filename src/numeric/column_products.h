// The dot product of each column of one tall matrix of floats with each column of another: AᵀB.
#ifndef TTS_NUMERIC_COLUMN_PRODUCTS_H
#define TTS_NUMERIC_COLUMN_PRODUCTS_H

#include "numeric/matrix.h"

enum { PRODUCT_TILE = 16 };

// Both have `rows` rows of `width` floats, and `width` is a multiple of PRODUCT_TILE. The result is
// good to about six digits, and is the same for any number of threads.
Matrix column_products(const float *a, const float *b, size_t rows, size_t width);

#endif
