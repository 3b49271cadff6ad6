// The inner loop of the spectral step, the product of D Dᵀ with a vector, where the columns of D
// are the documents' frequencies of words. Both factors are applied while a document is at hand, so
// each is read once, and D is never transposed.
#ifndef TTS_NUMERIC_GRAM_KERNEL_H
#define TTS_NUMERIC_GRAM_KERNEL_H

#include "base/cpu.h"
#include "numeric/block.h"
#include "numeric/block_lanczos.h"

// A document counts for its length, up to `cap`. A cap of 1 weighs all alike.
static inline double document_weight(double length, double cap) {
    return length < cap ? length : cap;
}

// Adds Σ w_i d_i (d_i · v) to `product`, where d_i is document i's counts over its length.
void add_gram_product(const Block *block, double cap, const double *v, double *product,
                      CpuLevel level);

// The same for each vector of a panel.
void add_gram_panel(const Block *block, double cap, const PanelRow *v, PanelRow *product);

#endif
