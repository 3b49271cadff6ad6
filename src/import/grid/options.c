#include "import/grid/options.h"

const char *format_name(int format) {
    static const char *const names[] = {"table", "triplets", "mtx",  "10x",    "uci",
                                        "ldac",  "mothur",   "h5ad", "10x-h5", "loom",
                                        "biom",  "qza",      "xlsx", "counts", "text"};
    return names[format];
}
