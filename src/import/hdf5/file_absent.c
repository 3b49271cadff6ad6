// Stands in where the build has no HDF5.
#include "base/dynamic.h"
#include "import/hdf5/file.h"

static _Noreturn void refuse(void) {
    fail_built_without("HDF5", "libhdf5-dev", "reading h5ad, 10x .h5, loom or BIOM 2");
}

Node hdf5_open(Input *input) {
    (void)input;
    refuse();
}

void hdf5_close(Node *root) {
    (void)root;
    refuse();
}

void refuse_unknown_hdf5(const Node *root, const char *name) {
    (void)root, (void)name;
    refuse();
}
